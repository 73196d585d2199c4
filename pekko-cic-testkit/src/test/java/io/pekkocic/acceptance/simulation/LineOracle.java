package io.pekkocic.acceptance.simulation;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks each line as it lands in the store, against what members really did.
 *
 * <ul>
 *   <li>It is consistent, holds no undone work, and goes back on nothing that was stored before.
 *   <li>It has exactly the members whose spawn it remembers, and whose end it does not.
 *   <li>Each message that it remembers sending is received, in transit or set aside: exactly one of
 *       these, once, and in its sender's order.
 * </ul>
 */
final class LineOracle {
  private record Channel(Life from, Life to) {}

  private final World world;
  private final Journal journal;
  private final AgeOracle ages;

  // By number, so that a parent comes before its children, and a life before its id's next one.
  private final TreeMap<Integer, Life> living = new TreeMap<>();
  private final List<Message> owed = new ArrayList<>();
  private final Map<Channel, Message> lastReceived = new HashMap<>();
  private long lineCount;

  LineOracle(World world, Journal journal, AgeOracle ages) {
    this.world = world;
    this.journal = journal;
    this.ages = ages;
    journal.topLevel().forEach(life -> living.put(life.number, life));
  }

  /** Returns the members of the stored line, with the top-level ones that it has yet to hold. */
  Collection<Life> living() {
    return living.values();
  }

  /** Tells whether the stored line has the message in transit, or set aside. */
  boolean holds(Message message) {
    return lineCount > 0 && message.lastInLine == lineCount;
  }

  void landed(StoredLine line) {
    lineCount++;
    for (StoredMember member : line.members().values()) {
      if (member.state() != null) {
        store(journal.stateIn(member.state().bytes()));
      }
    }
    List<StoredMessage> mail = new ArrayList<>();
    line.inTransit().forEach((id, batches) -> collect(id, batches, mail));
    checkMembers(line);
    checkMail(mail);
    ages.checkJustStored();
  }

  private void collect(String id, List<MessageBatch> batches, List<StoredMessage> mail) {
    for (MessageBatch batch : batches) {
      List<StoredMessage> all = batch.messages().get();
      for (StoredMessage stored : all.subList(batch.delivered(), all.size())) {
        Message message = journal.messageIn(stored);
        world.check(message.to.id.equals(id), "%s is stored for %s", message, id);
        if (message.sentIn != null) {
          store(message.sentIn);
        }
        mail.add(stored);
      }
    }
  }

  /** Notes that the store holds this work, which it can only if it holds all that this needs. */
  private void store(Work work) {
    List<Work> found = new ArrayList<>();
    collectUnstored(work, found);
    found.sort(Comparator.comparingInt(it -> it.number));
    for (Work next : found) {
      world.trace("stored %s", next);
      next.life.stored = next;
      next.dismissed.forEach(child -> child.dismissalIsStored = true);
      next.deeds.forEach(this::store);
      ages.stored(next);
    }
  }

  private void collectUnstored(Work work, List<Work> found) {
    if (work.fate != Work.Fate.STORED) {
      world.check(
          work.fate == Work.Fate.PENDING, "a line rests on %s, which is %s", work, work.fate);
      world.check(work.ended, "a line rests on %s, which has no checkpoint", work);
      work.fate = Work.Fate.STORED;
      found.add(work);
      work.needs.forEach(needed -> collectUnstored(needed, found));
    }
  }

  private void store(Work.Deed deed) {
    Message message = deed.message();
    if (message.kind == Message.Kind.BIRTH) {
      if (deed.sent() && !message.to.isGone()) {
        living.put(message.to.number, message.to);
      }
    } else if (deed.sent()) {
      owe(message);
    } else {
      world.check(!message.receiptIsStored, "%s was received twice", message);
      message.receiptIsStored = true;
      checkOrder(message, lastReceived);
    }
  }

  private void owe(Message message) {
    if (!message.owed) {
      message.owed = true;
      owed.add(message);
    }
  }

  private void checkOrder(Message message, Map<Channel, Message> last) {
    if (message.sentIn != null && !message.retried) {
      Channel channel = new Channel(message.sentIn.life, message.to);
      Message before = last.getOrDefault(channel, lastReceived.get(channel));
      world.check(
          before == null || before.number < message.number, "%s overtook %s", before, message);
      last.put(channel, message);
    }
  }

  private void checkMembers(StoredLine line) {
    // A member that has finished is in no line. Its absence says that its last work is stored.
    for (Life life : List.copyOf(living.values())) {
      storeIfFinished(life, line);
    }
    Set<String> expected = new HashSet<>();
    for (Life life = next(null); life != null; life = next(life)) {
      Life parent = life.parent();
      storeIfFinished(life, line);
      boolean finished = parent != null && life.stored != null && life.stored.stops;
      if (finished || life.dismissalIsStored || (parent != null && parent.isGone())) {
        world.mark(finished ? Mark.FINISH_STORED : Mark.DISMISSAL_STORED);
        life.endIsStored = true;
        living.remove(life.number);
      } else {
        world.check(expected.add(life.id), "%s shares its id with an earlier member", life);
      }
    }
    living.values().forEach(life -> checkMember(life, line));
    world.check(
        expected.containsAll(line.members().keySet()),
        "the line has %s, but only %s exist",
        line.members().keySet(),
        expected);
  }

  private @Nullable Life next(@Nullable Life life) {
    Map.Entry<Integer, Life> next = living.higherEntry(life == null ? -1 : life.number);
    return next == null ? null : next.getValue();
  }

  private void storeIfFinished(Life life, StoredLine line) {
    Life parent = life.parent();
    if (parent == null || life.newest == null || !life.newest.stops || isDoomed(life)) {
      return;
    }
    if (!line.members().containsKey(life.id)
        || living.tailMap(life.number, false).values().stream()
            .anyMatch(later -> later.id.equals(life.id))) {
      store(life.newest);
    }
  }

  private static boolean isDoomed(Life life) {
    Life parent = life.parent();
    return parent != null
        && (life.dismissalIsStored
            || (parent.parent() != null && parent.stored != null && parent.stored.stops)
            || isDoomed(parent));
  }

  private void checkMember(Life life, StoredLine line) {
    StoredMember member = line.members().get(life.id);
    Work state =
        member == null || member.state() == null ? null : journal.stateIn(member.state().bytes());
    world.check(
        state == Work.stateAfter(life.stored),
        "the line has %s at %s, but it or an earlier line rests on %s",
        life,
        state,
        life.stored);
    Life parent = life.parent();
    if (parent != null) {
      StoredMember above = line.members().get(parent.id);
      world.check(
          member != null
              && parent.id.equals(member.parent())
              && above != null
              && above.children().containsValue(life.id),
          "the line does not have %s as its parent's child",
          life);
    }
  }

  private void checkMail(List<StoredMessage> mail) {
    Map<Channel, Message> lastInTransit = new HashMap<>();
    for (StoredMessage stored : mail) {
      Message message = journal.messageIn(stored);
      world.check(!holds(message), "%s is in the line twice", message);
      world.check(!message.receiptIsStored, "%s is received, and in transit too", message);
      world.check(living.containsKey(message.to.number), "%s is kept for nobody", message);
      message.lastInLine = lineCount;
      owe(message);
      if (stored.setAside() == null) {
        checkOrder(message, lastInTransit);
      } else if (!message.isSetAside) {
        checkSetAside(message);
      }
      message.isSetAside = stored.setAside() != null;
    }
    owed.removeIf(message -> message.receiptIsStored || message.to.isGone() || message.waived);
    owed.forEach(message -> world.check(holds(message), "the line has lost %s", message));
  }

  private void checkSetAside(Message message) {
    world.check(
        message.attempts >= world.plan.settings.maxAttempts(),
        "%s is set aside after %d attempts",
        message,
        message.attempts);
    world.markIf(message.kind == Message.Kind.POISON, Mark.POISON_SET_ASIDE);
    world.markIf(message.kind == Message.Kind.LETHAL, Mark.LETHAL_SET_ASIDE);
  }

  /** A reply that this work held is being released. */
  void released(Work work, int reply) {
    if (work.life.isGone()) {
      // Its checkpoints are not stored any more. The next line must still hold all that it needs.
      store(work);
    }
    world.check(work.fate == Work.Fate.STORED, "%s is %s, yet its reply is out", work, work.fate);
    world.check(
        reply > work.life.lastReplyReleased, "a reply of %s is repeated or out of order", work);
    work.life.lastReplyReleased = reply;
    work.unreleasedReplies--;
    world.mark(Mark.HELD_REPLY_RELEASED);
  }

  /** The group has come to rest by itself. */
  void checkNothingIsLeft() {
    for (Work work : journal.ofThisProcess()) {
      world.check(!work.isAtRisk(), "%s is never stored", work);
      world.check(
          work.unreleasedReplies == 0 || work.fate == Work.Fate.UNDONE,
          "a reply of %s is never released",
          work);
    }
    for (Message message : owed) {
      world.check(
          message.isSetAside || message.receiptIsStored || message.to.isGone(),
          "%s is never delivered",
          message);
    }
  }
}
