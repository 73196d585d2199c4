package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;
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

  private MemberRecord reuse(MemberRecord known, Endpoint actor) {
    MemberRecord dismisser = dismisserOf(known);
    Endpoint holder = known.endpoint();
    if (holder != null) {
      holder.awaitLeaving();
    }
    if (holder != null
        && (!holder.isStopped() || (dismisser != null && !descendsFrom(actor, dismisser)))) {
      throw new CheckpointException(
          "The id of %s in %s is in use by %s. Give %s an id of its own, or wait until the other has stopped."
              .formatted(known, group, holder.address(), actor.address()));
    }
    if (dismisser == null) {
      return known;
    }
    MemberRecord successor = newLedger(known.id());
    successor.setPredecessor(known);
    return successor;
  }

  /** Returns the member that stopped this one or an ancestor of it, if one did. */
  private static @Nullable MemberRecord dismisserOf(MemberRecord member) {
    for (MemberRecord next = member; next != null; next = next.parent()) {
      Endpoint endpoint = next.endpoint();
      SpawnRecord birth = endpoint == null ? null : endpoint.birth();
      if (endpoint != null && birth != null && endpoint.isDismissed()) {
        return birth.parent();
      }
    }
    return null;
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
}
