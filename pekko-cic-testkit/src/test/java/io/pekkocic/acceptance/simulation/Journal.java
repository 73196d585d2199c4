package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records what members really do, apart from the keeper's own books. It checks that a rollback
 * undoes exactly the failed work and its dependents, and that members go on from the right state.
 */
final class Journal {
  private static final long SMALL = 100;
  private static final long LARGE = 100_000;

  private final World world;
  private final List<Life> topLevel = new ArrayList<>();
  private final List<Work> works = new ArrayList<>();
  private final List<Message> messages = new ArrayList<>();
  private int lives;
  private int replies;
  private int firstOfProcess;
  private int failuresPending;
  private long lastRollback;

  Journal(World world) {
    this.world = world;
    for (int i = 0; i < world.plan.topLevelMembers; i++) {
      topLevel.add(newLife(String.valueOf((char) ('A' + i)), null));
    }
  }

  List<Life> topLevel() {
    return topLevel;
  }

  /** Returns the present process's work, in the order in which it began. */
  List<Work> ofThisProcess() {
    return works.subList(firstOfProcess, works.size());
  }

  boolean isOfThisProcess(Work work) {
    return work.number >= firstOfProcess;
  }

  int messageCount() {
    return messages.size();
  }

  /** Returns when members were last held for a rollback, or never if they are now. */
  long rollingBackUntil() {
    return failuresPending > 0 ? NEVER : lastRollback;
  }

  Life newLife(String id, @Nullable Work bornIn) {
    return new Life(lives++, id, bornIn);
  }

  Message newMessage(@Nullable Work sentIn, Life to, int hopsLeft) {
    Message.Kind kind =
        world.fault(world.plan.poison)
            ? Message.Kind.POISON
            : world.fault(world.plan.lethal) ? Message.Kind.LETHAL : Message.Kind.PLAIN;
    return add(new Message(messages.size(), sentIn, to, hopsLeft, drawSize(), kind));
  }

  Message newBirth(Life child) {
    return add(new Message(messages.size(), child.bornIn, child, 0, 0, Message.Kind.BIRTH));
  }

  int nextReply() {
    return replies++;
  }

  long drawSize() {
    return world.chance(world.plan.large) ? LARGE : SMALL;
  }

  private Message add(Message message) {
    messages.add(message);
    if (message.sentIn != null) {
      message.sentIn.deeds.add(new Work.Deed(message, true));
    }
    world.trace("send %s", message);
    return message;
  }

  /** Notes that a member whose live state is {@code state} has begun an interval. */
  Work begin(Life life, IntervalWork interval, @Nullable Work state) {
    Work work = new Work(works.size(), life, interval);
    world.trace("begin %s in round %d", work, interval.round());
    world.check(
        state == work.state && (work.previous == null || work.previous.ended),
        "%s goes on from the state after %s, but its last work is %s",
        life,
        state,
        work.previous);
    works.add(work);
    life.newest = work;
    return work;
  }

  void receive(Work work, Message message) {
    world.trace("%s receives %s", work, message);
    world.check(message.to == work.life, "%s got %s", work.life, message);
    work.deeds.add(new Work.Deed(message, false));
    Work sender = message.sentIn;
    if (sender != null) {
      world.check(
          sender.fate == Work.Fate.PENDING || sender.fate == Work.Fate.STORED,
          "%s was delivered, though its sending is %s",
          message,
          sender.fate);
      work.needs.add(sender);
    }
  }

  void fail(Work work) {
    world.trace("%s fails", work);
    work.failed = true;
    failuresPending++;
  }

  /** The keeper has just rolled back. */
  void checkRollback() {
    List<Work> pending =
        ofThisProcess().stream().filter(it -> it.fate == Work.Fate.PENDING).toList();
    for (boolean spreads = true; spreads; ) {
      spreads = false;
      for (Work work : pending) {
        if (work.fate == Work.Fate.PENDING && (work.failed || needsUndone(work))) {
          undo(work);
          spreads = true;
        }
      }
    }
    for (Work work : pending) {
      boolean undone = work.fate == Work.Fate.UNDONE;
      world.check(
          work.interval.isUndone() == undone,
          undone
              ? "a rollback spared %s, which depends on a failure"
              : "a rollback undid %s in vain",
          work);
    }
    world.markIf(
        pending.stream().anyMatch(it -> it.isAtRisk() && !it.interval.isSettled()),
        Mark.ROLLBACK_SPARED_WORK);
    world.markIf(failuresPending > 1, Mark.ROLLBACK_OF_SEVERAL_FAILURES);
    failuresPending = 0;
    lastRollback = world.now();
  }

  private static boolean needsUndone(Work work) {
    for (Work needed : work.needs) {
      if (needed.fate == Work.Fate.UNDONE) {
        return true;
      }
    }
    return false;
  }

  private void undo(Work work) {
    world.trace("undo %s", work);
    work.fate = Work.Fate.UNDONE;
    Life life = work.life;
    while (life.newest != null && life.newest.number >= work.number) {
      life.newest = life.newest.previous;
    }
    world.markIf(!work.failed, Mark.ROLLBACK_REACHED_DEPENDENT);
    world.markIf(!work.interval.spawned().isEmpty(), Mark.SPAWN_UNDONE);
    world.markIf(!work.dismissed.isEmpty(), Mark.DISMISSAL_UNDONE);
    world.markIf(work.stops, Mark.STOP_UNDONE);
    world.markIf(work.unreleasedReplies > 0, Mark.HELD_REPLY_UNDONE);
  }

  void loseUnstored() {
    world.markIf(ofThisProcess().stream().anyMatch(Work::isAtRisk), Mark.CRASH_LOST_WORK);
    for (Work work : ofThisProcess()) {
      if (work.fate == Work.Fate.PENDING) {
        work.fate = Work.Fate.LOST;
        work.life.newest = work.life.stored;
      }
    }
    messages.forEach(message -> message.failuresInThisProcess = 0);
    firstOfProcess = works.size();
    failuresPending = 0;
  }

  /** Serializes a work or a message, as its number. */
  static StoredValue encode(int number) {
    return new StoredValue(0, "", ByteBuffer.allocate(4).putInt(number).array(), List.of());
  }

  Work stateIn(byte[] bytes) {
    return works.get(ByteBuffer.wrap(bytes).getInt());
  }

  /** Returns the message that a letter's content is, or is the stored form of. */
  Message messageIn(Object content) {
    return content instanceof StoredMessage stored
        ? messages.get(ByteBuffer.wrap(stored.value().bytes()).getInt())
        : (Message) content;
  }
}
