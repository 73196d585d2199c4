package io.pekkocic.internal.actor;

import io.pekkocic.internal.actor.children.Spawner;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.actor.pending.Habits;
import io.pekkocic.internal.actor.pending.Owner;
import io.pekkocic.internal.actor.pending.PendingTable;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import java.util.List;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/**
 * What an actor has set up through its context: timers, asks, watches and children. Most actors set
 * up nothing, and keep none of this once they have started.
 */
record UnderWay(PendingTable pending, Habits habits, ContextCalls calls, Spawner spawner) {
  @SuppressWarnings("unchecked") // Our own events pass through the actor's context too.
  static UnderWay of(MemberParts parts, ActorContext<?> real, BehaviorState<?> behavior) {
    PendingTable pending =
        new PendingTable(
            new Owner(
                parts.self(), (ActorContext<Object>) real, parts.tracker(), behavior::anatomy));
    Habits habits = new Habits(behavior.hasStateClass());
    return new UnderWay(
        pending,
        habits,
        new ContextCalls(pending, habits, function -> proveSoon(parts, function)),
        new Spawner(parts, real, behavior.hasStateClass(), habits));
  }

  /** Has a refusal come at the first use, and not whenever a checkpoint happens to meet one. */
  private static boolean proveSoon(MemberParts parts, Object function) {
    boolean first = parts.groups().isFirstUse(function.getClass());
    if (first) {
      parts.pacer().request();
    }
    return first;
  }

  /** Tells whether a new one would do as well. */
  boolean isBlank() {
    return pending.isBlank() && habits.isEmpty() && spawner.isBlank();
  }

  void load(List<SavedContext.Item> items, Relinker relinker) throws NotStartedException {
    spawner.prepareUnclaimed(relinker);
    pending.load(items, relinker);
    habits.load(items);
  }

  void beginStart(PendingTable.Start kind) {
    spawner.beginStart();
    pending.beginStart(kind);
  }

  /** The start's own code has run. Unless it {@code goesOn}, {@link #endStart} will not come. */
  void leaveStart(boolean goesOn) {
    spawner.leaveStart();
    if (!goesOn) {
      pending.abandonStart();
    }
  }

  void endStart() {
    spawner.endStart();
    pending.checkAdapters();
    pending.endStart();
  }

  void save(List<SavedState.Child> children, List<SavedContext.Item> into) {
    into.addAll(pending.save());
    spawner.save(children, into);
    habits.save(into);
  }

  /** The actor has stopped, or has a new context. */
  void release() {
    pending.release();
    spawner.release();
  }
}
