package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Inbox;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.rollback.LineLoader;
import io.pekkocic.internal.rollback.Membership;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The members that a cluster's node keeps at present, and the actors that wait for theirs. */
public final class LocalMembers {
  private record Arrival(Endpoint actor, Letter first) {}

  private final Group group;
  private final Roster roster;

  private final Membership membership;
  private final PendingChanges unstored;
  private final StoredMail storedMail;
  private final Peers peers;
  private final Map<String, MemberRecord> kept = new HashMap<>();
  private final Map<MemberRecord, Arrival> waiting = new HashMap<>();
  private final Set<Endpoint> finishing = new HashSet<>();
  private final Set<Endpoint> reportedInUse = new HashSet<>();

  LocalMembers(Group group, Membership membership, PendingChanges unstored, Peers peers) {

    this.group = group;
    roster = group.roster();
    this.membership = membership;
    this.unstored = unstored;
    storedMail = group.storedMail();
    this.peers = peers;
  }

  void arrived(MemberRecord ledger, Endpoint actor, Letter first) {
    waiting.put(ledger, new Arrival(actor, first));
  }

  void left(MemberRecord ledger, Endpoint actor) {
    actor.markDeparted();
    Arrival unserved = waiting.get(ledger);
    if (unserved != null && unserved.actor() == actor) {
      waiting.remove(ledger);
      giveUpInput(ledger, actor, new Position(unserved.first(), 0));
    }
    finishing.remove(actor);
    reportedInUse.remove(actor);
    // In a cluster a path is enough to find a member, so nothing need outlive the actor.
    actor.unregister();
    if (actor.hasFailed() && isKept(ledger)) {
      group.report().stopped(ledger, actor.isRefused());
    }
    ledger.release(actor);
    if (!isKept(ledger)) {
      roster.drop(ledger, true);
    }
  }

  void refuseWaiting(CheckpointException cause) {
    waiting.values().forEach(arrival -> arrival.actor().give(new KeeperRequest.Refuse(cause)));
  }

  boolean isKept(MemberRecord ledger) {
    return kept.get(ledger.id()) == ledger;
  }

  /** Returns the members that have an actor here, and no state for it. */
  public List<String> wanted() {
    return waiting.keySet().stream().map(MemberRecord::id).toList();
  }

  /** Takes over a member from the line, as a new process of the protocol. */
  public void install(StoredEntry entry, int process) {
    MemberRecord ledger = roster.findOrAdd(entry.id());
    ledger.beginAs(process);
    group.noteProcess(process);
    new LineLoader(group, roster, unstored).install(ledger, entry);
    kept.put(entry.id(), ledger);
  }

  /** Lets the actor that waits for this member start, if there is one. */
  public void connect(String id) {
    MemberRecord ledger = ledgerOf(id);
    Arrival arrival = waiting.remove(ledger);
    if (arrival != null) {
      membership.admit(ledger, arrival.actor(), arrival.first());
    }
  }

  public void deliver(String id, Letter letter) {
    MemberRecord ledger = ledgerOf(id);
    Endpoint actor = ledger.endpoint();
    // Said first: were this letter to stop the entity, a later word would start it again.
    if (actor != null && !actor.isStopped() && reportedInUse.add(actor)) {
      peers.inUse(id, ActorEndpoint.refOf(actor).path());
    }
    ledger.inbox().append(letter);
    unstored.watchMail(ledger);
    if (actor != null) {
      actor.wake();
    }
  }

  /** Tells whether an actor runs this member. */
  public boolean isRunning(String id) {
    Endpoint actor = ledgerOf(id).lastAdmitted();
    return actor != null && !actor.isStopped();
  }

  /** Tells whether letters wait for this member, which no actor runs. */
  public boolean hasMail(String id) {
    return ledgerOf(id).hasMail();
  }

  /** Lets go of members whose last checkpoints and mail are all in the line. */
  public void release(List<String> ids) {
    ids.forEach(this::release);
    unstored.unwatchDropped();
  }

  private void release(String id) {
    MemberRecord ledger = ledgerOf(id);
    if (!isRunning(id)) {
      giveUpInput(ledger, ledger.inbox(), ledger.latest().position());
    }
    kept.remove(id);
    evict(ledger);
  }

  /** Sends to dead letters what outsiders told an actor that has stopped. */
  private void giveUpInput(MemberRecord ledger, Inbox inbox, Position after) {
    inbox.forEachAfter(
        after,
        (letter, index) -> {
          if (letter.originIn(group) == null && !letter.isVoidIn(group)) {
            group.giveUp(letter, ledger);
          }
        });
  }

  /** Lets go of every member. Their actors wait, keeping their unhandled input from outside. */
  void evictAll() {
    kept.values().forEach(this::evict);
    kept.clear();
  }

  private void evict(MemberRecord ledger) {
    Endpoint actor = ledger.lastAdmitted();
    if (actor != null && !actor.isStopped() && !finishing.contains(actor)) {
      ledger
          .inbox()
          .forEachAfter(
              ledger.latest().position(),
              (letter, index) -> {
                if (letter.originIn(group) != null) {
                  letter.spend();
                }
              });
      Letter handled = ledger.latest().position().last();
      handled.spend();
      waiting.put(ledger, new Arrival(actor, handled));
      actor.give(new KeeperRequest.Halt());
    }
    ledger.release(actor);
    unstored.setAside().removeAllOf(ledger);
    group.report().stoppedNoMore(ledger);
    roster.drop(ledger, true);
  }

  /** Lets the actor that ended this work by stopping do so. No later order replaces that. */
  void finish(IntervalWork work) {
    waiting.computeIfPresent(
        work.owner(), (same, arrival) -> arrival.actor() == work.endpoint() ? null : arrival);
    if (!work.endpoint().isStopped()) {
      finishing.add(work.endpoint());
    }
    work.endpoint().give(new KeeperRequest.Finish());
  }

  /** Ends a round, and returns all that the line holds for each member that the draft changes. */
  List<StoredEntry> settled(Draft draft) {
    reportedInUse.clear();
    Set<MemberRecord> changed = new LinkedHashSet<>();
    draft.states().forEach(state -> changed.add(state.ledger()));
    draft.mail().forEach(mail -> changed.add(mail.ledger()));
    return changed.stream().filter(this::isKept).map(this::entryOf).toList();
  }

  private StoredEntry entryOf(MemberRecord ledger) {
    SavedState.Life life = ledger.inLine().saved().life();
    StoredMember member =
        life == SavedState.Life.UNBORN || life == SavedState.Life.FINISHED
            ? null
            : group.values().toStored(Draft.State.of(ledger));
    List<StoredMessage> mail = new ArrayList<>();
    for (InTransit.Batch batch : ledger.inTransit().batches()) {
      for (int i = batch.delivered(); i < batch.letters().size(); i++) {
        if (!batch.letters().get(i).isVoidIn(group)) {
          mail.add(storedMail.inTransit(ledger, batch, i));
        }
      }
    }
    unstored.setAside().inLine(ledger).forEach(aside -> mail.add(storedMail.setAside(aside)));
    return new StoredEntry(ledger.id(), member, mail);
  }

  private MemberRecord ledgerOf(String id) {
    return Objects.requireNonNull(kept.get(id), id);
  }
}
