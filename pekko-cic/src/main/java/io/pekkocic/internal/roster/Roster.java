package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Who has which id in one group. Safe for any thread. */
public final class Roster {
  private final GroupServices group;
  private final Map<String, MemberRecord> members = new ConcurrentHashMap<>();
  // Process 0 stands for a receiver that is not known yet.
  private final AtomicInteger processes = new AtomicInteger();

  public Roster(GroupServices group) {
    this.group = group;
  }

  public @Nullable MemberRecord find(String id) {
    return members.get(id);
  }

  public MemberRecord findOrAdd(String id) {
    return members.computeIfAbsent(id, this::newLedger);
  }

  /** Gives an id to an actor: with the state that was kept for it, unless its parent ended that. */
  public MemberRecord claim(String id, Endpoint actor) {
    MemberRecord inherited = actor.heirTo();
    if (inherited != null && inherit(inherited, id, actor)) {
      return inherited;
    }
    return members.compute(
        id,
        (same, listed) -> {
          MemberRecord known = listed;
          while (known != null && (known.isDropped() || known.isStillborn())) {
            known = known.predecessor();
          }
          MemberRecord ledger = known == null ? newLedger(id) : reuse(known, actor);
          ledger.claim(actor);
          return ledger;
        });
  }

  private boolean inherit(MemberRecord inherited, String id, Endpoint actor) {
    members.compute(
        id,
        (same, listed) -> {
          if (continues(inherited, id)) {
            checkVacant(inherited, actor, true);
            inherited.claim(actor);
          }
          return listed;
        });
    return inherited.endpoint() == actor;
  }

  /**
   * An actor that is spawned again begins no new life, even if its member's end has come meanwhile:
   * nothing would undo that life. Only an operator's {@code forget} gives it a fresh start.
   */
  private boolean continues(MemberRecord inherited, String id) {
    MemberRecord parent = inherited.parent();
    Interval bornIn = inherited.bornIn();
    return inherited.group() == group
        && inherited.id().equals(id)
        && (!inherited.isDropped()
            || (parent != null && parent.isDropped())
            || (bornIn != null && bornIn.isUndone()));
  }

  private void checkVacant(MemberRecord known, Endpoint actor, boolean mayFollow) {
    Endpoint holder = known.endpoint();
    if (holder != null) {
      holder.awaitLeaving();
    }
    if (holder != null && (!holder.isStopped() || !mayFollow)) {
      throw new CheckpointException(
          "The id of %s in %s is in use by %s. Give %s an id of its own, or wait until the other has stopped."
              .formatted(known, group, holder.address(), actor.address()));
    }
  }

  private MemberRecord reuse(MemberRecord known, Endpoint actor) {
    List<MemberRecord> dismissers = dismissersOf(known);
    checkVacant(
        known,
        actor,
        dismissers.isEmpty() || dismissers.stream().anyMatch(it -> descendsFrom(actor, it)));
    if (dismissers.isEmpty()) {
      return known;
    }
    MemberRecord successor = newLedger(known.id());
    successor.setPredecessor(known);
    return successor;
  }

  /** Returns the members that have stopped this one or an ancestor of it. */
  private static List<MemberRecord> dismissersOf(MemberRecord member) {
    List<MemberRecord> dismissers = new ArrayList<>();
    for (MemberRecord next = member; next != null; next = next.parent()) {
      Endpoint endpoint = next.endpoint();
      SpawnRecord birth = endpoint == null ? null : endpoint.birth();
      if (endpoint != null && birth != null && endpoint.isDismissed()) {
        dismissers.add(birth.parent());
      }
    }
    return dismissers;
  }

  // Only then does undoing the stop also undo the new life, so that an id never has two.
  private static boolean descendsFrom(Endpoint actor, MemberRecord ancestor) {
    SpawnRecord birth = actor.birth();
    for (MemberRecord next = birth == null ? null : birth.parent();
        next != null;
        next = next.parent()) {
      if (next == ancestor) {
        return true;
      }
    }
    return false;
  }

  /** Marks a member as dropped, unless {@code onlyUnclaimed} and an actor has its id. */
  public boolean drop(MemberRecord ledger, boolean onlyUnclaimed) {
    members.compute(
        ledger.id(),
        (id, current) -> {
          if (onlyUnclaimed && ledger.hasActor()) {
            return current;
          }
          ledger.markDropped();
          if (current != ledger) {
            return current;
          }
          MemberRecord earlier = ledger.predecessor();
          while (earlier != null && earlier.isDropped()) {
            earlier = earlier.predecessor();
          }
          return earlier;
        });
    return ledger.isDropped();
  }

  public List<Endpoint> actors() {
    return members.values().stream().map(MemberRecord::endpoint).filter(Objects::nonNull).toList();
  }

  public List<MemberRecord> withoutActor() {
    return members.values().stream().filter(ledger -> !ledger.hasActor()).toList();
  }

  public List<String> unclaimed() {
    return withoutActor().stream()
        .filter(ledger -> !ledger.hasStoppedItself())
        .filter(
            ledger ->
                ledger.isInStore() || ledger.latest().saved().life() != SavedState.Life.UNBORN)
        .map(MemberRecord::id)
        .sorted()
        .toList();
  }

  private MemberRecord newLedger(String id) {
    return new MemberRecord(group, id, processes.incrementAndGet());
  }

  public int size() {
    return members.size();
  }
}
