package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.roster.SavedState;
import java.util.Collection;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** What goes into a member's checkpoints, and how a new instance of its behavior gets it back. */
interface Recovery<T> {
  Definition<T> definition();

  /** Takes the definition that a supervisor outside has made anew. */
  void redefine(Definition<T> again);

  /** Returns Pekko's own context. */
  ActorContext<T> realContext();

  /** Returns the context for the user's behavior. */
  ActorContext<T> context();

  MemberHandle handle();

  /** Leaves the actor with the checkpoint's children. False if it must be called again. */
  boolean restoreChildren(SavedState saved) throws NotStartedException;

  /** Reads a checkpoint, for the next instance. */
  void load(SavedState saved) throws NotStartedException;

  /** Runs the factory of the next instance, and returns what that does. */
  Behavior<T> start(Supplier<Behavior<T>> factory);

  /** Completes a start that has succeeded, or throws a refusal. Runs as the member. */
  void started();

  /**
   * Returns what the behavior should get for one of our own events, or null. Runs as the member.
   */
  @Nullable Object translate(Object event);

  /** The behavior has dealt with what {@link #translate} returned. */
  default void eventHandled() {}

  /** Returns which attempt this is at what {@link #translate} returned, or 0 if none is counted. */
  default int eventAttempts() {
    return 0;
  }

  /** The behavior has failed, perhaps on what {@link #translate} returned. */
  default void failed(Throwable cause) {}

  /** Returns the stashes that checkpoints hold, always in the same order. */
  Collection<StashBuffer<?>> stashes();

  /** The innermost behavior is about to be replaced. The member is refused if that is state. */
  default void becomes(Behavior<T> next) {}

  /** The behavior has stopped. Returns true if its state is to be dropped. Runs as the member. */
  boolean finish();

  SavedState save(SavedState.Life life);

  /** Returns what the supplier given to {@code Member.saves} returns now, if there is one. */
  @Nullable Object declaredState();

  /** The actor has stopped. */
  default void stopped() {}
}
