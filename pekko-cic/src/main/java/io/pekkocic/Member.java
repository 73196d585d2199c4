package io.pekkocic;

import io.pekkocic.internal.actor.Joining;
import io.pekkocic.internal.actor.MemberHandle;
import io.pekkocic.internal.classic.ClassicCalls;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An actor's link to its checkpoints. Like {@code ActorContext}, it may be used only by that actor,
 * while it starts or handles a message. Elsewhere, as in a future's callback, all methods but
 * {@link #id} and {@link #restored} throw {@link IllegalStateException}.
 *
 * @param <S> the class of the saved state
 */
public final class Member<S> {
  private final Class<S> stateClass;
  private final MemberHandle handle;

  Member(Class<S> stateClass, MemberHandle handle) {
    this.stateClass = stateClass;
    this.handle = handle;
  }

  /**
   * Returns the member that has this context, for an actor whose state is in {@link Saved} fields.
   *
   * @throws IllegalStateException if the actor is no member
   */
  public static Member<Void> of(ActorContext<?> context) {
    return new Member<>(Void.class, Joining.handleOf(context));
  }

  /** As {@link #of(ActorContext)}, for a classic actor. */
  public static Member<Void> of(org.apache.pekko.actor.ActorContext context) {
    return new Member<>(Void.class, ClassicCalls.handleOf(context));
  }

  /**
   * Returns the id that was given to {@code Checkpointed}, or else the one from the actor's path.
   * In a cluster, the state is stored under {@code type/entityId}, whatever was given.
   */
  public String id() {
    return handle.id();
  }

  /**
   * Returns the state to start from, after a recovery or a rollback. It is empty if the member has
   * no checkpoint to go back to: at its first start, and again if that start is lost or undone.
   */
  public Optional<S> restored() {
    return Optional.ofNullable(handle.restored()).map(stateClass::cast);
  }

  /**
   * Says how to get the current state. Call it while starting, or the member stops. An actor that
   * keeps its state in the arguments of a behavior function calls it again from that function.
   *
   * <p>The supplier runs on the actor's thread, between messages, and its result is serialized at
   * once, so it need not copy anything. It must not return null.
   */
  public void saves(Supplier<? extends S> state) {
    handle.saves(Objects.requireNonNull(state, "state"));
  }

  /**
   * Makes the actor's stash part of its state, and fills it with the messages that it held at the
   * checkpoint, in place of what it holds. Call it at each start. A member can have one such stash,
   * and stops if it starts without claiming its stashed messages. {@code Checkpointed.actor} finds
   * stashes by itself.
   */
  public <T> void savesStash(StashBuffer<T> stash) {
    handle.savesStash(Objects.requireNonNull(stash, "stash"));
  }

  /** Takes a basic checkpoint once the current message is handled. */
  public void checkpoint() {
    handle.checkpoint();
  }

  /**
   * Tells an actor once the work so far is stored. An outsider gets the message at most once. Under
   * {@code Checkpointed.actor}, a member gets it exactly once.
   *
   * @see #afterCommit
   */
  public <M> void tellAfterCommit(RecipientRef<M> recipient, M message) {
    Objects.requireNonNull(recipient, "recipient");
    Objects.requireNonNull(message, "message");
    handle.tellAfterCommit(recipient, message);
  }

  /** As {@link #tellAfterCommit(RecipientRef, Object)}, for a classic reference and sender. */
  public void tellAfterCommit(ActorRef recipient, Object message, @Nullable ActorRef sender) {
    Objects.requireNonNull(recipient, "recipient");
    Objects.requireNonNull(message, "message");
    handle.tellAfterCommit(recipient, message, sender);
  }

  /**
   * Runs an action once the work so far is stored, and asks for that commit without waiting for
   * {@code commit.interval}.
   *
   * <p>A member's actions run in order, at most once, and never for work that is undone. If the
   * process dies between the commit and the action, the work is kept and the action never runs.
   * Actions share one thread, which is not the actor's: do not touch its state, or block for long.
   */
  public void afterCommit(Runnable action) {
    handle.afterCommit(Objects.requireNonNull(action, "action"));
  }

  /**
   * Returns the behavior that stops this member for good, and drops its stored state.
   *
   * <p>After {@code Behaviors.stopped()}, a member's state waits for the next actor with its id.
   * For a child of a member the two are the same: both drop the state. A classic actor calls this,
   * and then stops itself.
   */
  public <T> Behavior<T> finished() {
    return handle.finished();
  }
}
