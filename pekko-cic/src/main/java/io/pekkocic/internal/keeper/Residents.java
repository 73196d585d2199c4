package io.pekkocic.internal.keeper;

import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.StoredEntry;
import io.pekkocic.internal.store.StoredMember;
import io.pekkocic.internal.store.StoredMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/** The members that a cluster's node keeps at present, and the actors that wait for theirs. */
public final class Residents {
  private record Arrival(Endpoint actor, Letter first) {}

  private final Group group;
  private final Roster roster;
  private final Directory directory;
  private final Membership membership;
  private final Unstored unstored;
  private final Map<String, Ledger> kept = new HashMap<>();
  private final Map<Ledger, Arrival> waiting = new HashMap<>();

  Residents(
      Group group, Roster roster, Directory directory, Membership membership, Unstored unstored) {
    this.group = group;
    this.roster = roster;
    this.directory = directory;
    this.membership = membership;
    this.unstored = unstored;
  }

  void arrived(Ledger ledger, Endpoint actor, Letter first) {
    waiting.put(ledger, new Arrival(actor, first));
  }

  void left(Ledger ledger, Endpoint actor) {
    actor.departed = true;
    waiting.computeIfPresent(ledger, (same, arrival) -> arrival.actor() == actor ? null : arrival);
    // In a cluster a path is enough to find a member, so nothing need outlive the actor.
    directory.remove(actor);
    ledger.endpoints.remove(actor);
    if (kept.get(ledger.id()) != ledger) {
      roster.drop(ledger, true);
    }
  }

  /** Returns the members that have an actor here, and no state for it. */
  public List<String> wanted() {
    return waiting.keySet().stream().map(Ledger::id).toList();
  }

  /** Takes over a member from the line, as a new process of the protocol. */
  public void install(StoredEntry entry, int process) {
    Ledger ledger = roster.findOrAdd(entry.id());
    ledger.beginAs(process);
    group.noteProcess(process);
    new Loader(group, roster, unstored).install(ledger, entry);
    kept.put(entry.id(), ledger);
  }

  /** Lets the actor that waits for this member start, if there is one. */
  public void connect(String id) {
    Ledger ledger = ledgerOf(id);
    Arrival arrival = waiting.remove(ledger);
    if (arrival != null) {
      membership.admit(ledger, arrival.actor(), arrival.first());
    }
  }

  public void deliver(String id, Letter letter) {
    Ledger ledger = ledgerOf(id);
    ledger.inbox.append(letter);
    unstored.watchMail(ledger);
    Endpoint actor = ledger.endpoint();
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
    Ledger ledger = ledgerOf(id);
    AtomicBoolean found = new AtomicBoolean();
    ledger.inbox.forEachAfter(
        ledger.latest.position(),
        (letter, index) -> found.compareAndSet(false, !letter.isVoidIn(group)));
    return found.get();
  }

  /** Lets go of a member whose last checkpoint and mail are all in the line. */
  public void release(String id) {
    Ledger ledger = ledgerOf(id);
    if (!isRunning(id)) {
      ledger.inbox.forEachAfter(
          ledger.latest.position(),
          (letter, index) -> {
            if (letter.originIn(group) == null && !letter.isVoidIn(group)) {
              group.giveUp(letter, ledger);
            }
          });
    }
    kept.remove(id);
    evict(ledger);
  }

  /** Lets go of every member. Their actors wait, keeping their unhandled input from outside. */
  void evictAll() {
    kept.values().forEach(this::evict);
    kept.clear();
  }

  private void evict(Ledger ledger) {
    Endpoint actor = ledger.lastAdmitted();
    if (actor != null && !actor.isStopped()) {
      ledger.inbox.forEachAfter(
          ledger.latest.position(),
          (letter, index) -> {
            if (letter.originIn(group) != null) {
              letter.spend();
            }
          });
      Letter handled = ledger.latest.position().last();
      handled.spend();
      waiting.put(ledger, new Arrival(actor, handled));
      actor.give(new Order.Halt());
    }
    ledger.endpoints.clear();
    roster.drop(ledger, true);
  }

  void finishAnyway(Work work) {
    waiting.computeIfPresent(
        work.ledger, (same, arrival) -> arrival.actor() == work.endpoint ? null : arrival);
    work.endpoint.give(new Order.Finish());
  }

  /** Returns all that the line holds for each member that the draft changes. */
  List<StoredEntry> entriesOf(Unstored.Draft draft) {
    Set<Ledger> changed = new LinkedHashSet<>();
    draft.states().forEach(state -> changed.add(state.ledger()));
    draft.mail().forEach(mail -> changed.add(mail.ledger()));
    changed.removeIf(ledger -> kept.get(ledger.id()) != ledger);
    return changed.stream().map(this::entryOf).toList();
  }

  private StoredEntry entryOf(Ledger ledger) {
    SavedState.Life life = ledger.inLine.saved().life();
    StoredMember member =
        life == SavedState.Life.UNBORN || life == SavedState.Life.FINISHED
            ? null
            : group.values().toStored(Unstored.stateOf(ledger));
    List<StoredMessage> mail = new ArrayList<>();
    for (InTransit.Batch batch : ledger.inTransit().batches()) {
      for (Letter letter : batch.letters().subList(batch.delivered(), batch.letters().size())) {
        if (!letter.isVoidIn(group)) {
          mail.add((StoredMessage) letter.content());
        }
      }
    }
    return new StoredEntry(ledger.id(), member, mail);
  }

  private Ledger ledgerOf(String id) {
    return Objects.requireNonNull(kept.get(id), id);
  }
}
