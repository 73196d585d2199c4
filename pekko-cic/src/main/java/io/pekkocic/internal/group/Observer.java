package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.jspecify.annotations.Nullable;

/**
 * Sees what members do, for the testkit. Calls about one member come in the order of its events,
 * each with the interval that it belongs to: if that is undone, so is the event. Without an
 * observer, each call costs a null check.
 */
public interface Observer {

  /** The member has started, for the first time or again. */
  void started(MemberRecord member);

  /** The member sent a letter: a message, or the spawning of a child. */
  void sent(MemberRecord member, Interval in, Letter letter, Object message);

  /** The member of a cluster's group sent a letter, of which the receiver may get a copy. */
  void posted(MemberRecord member, Interval in, Letter letter, Object message, String to);

  /** A router is about to pass a letter on, as this copy. A broadcast makes several. */
  default void relayed(Letter letter, Letter copy) {}

  /** The member is about to handle a letter that was sent in this run. */
  void received(MemberRecord member, Interval in, Letter letter);

  /** The member is about to handle a message that no member of its group sent. */
  void receivedFromOutside(MemberRecord member, Object message);

  /** The member took its next checkpoint. */
  void checkpointed(MemberRecord member, Interval in, boolean forced, long timestamp);

  /**
   * Returns true to keep a letter back, and pass it to {@link Endpoint#deliver} and nudge later.
   * Lines stored meanwhile lack it.
   */
  default boolean withholds(Letter letter, Endpoint receiver) {
    return false;
  }

  /** Returns false to keep a member from starting. It asks again when it is nudged. */
  default boolean mayStart(MemberRecord member) {
    return true;
  }

  /** Returns false to keep a member from its next letter. It asks again when it is nudged. */
  default boolean mayTake(MemberRecord member, Letter letter) {
    return true;
  }

  /** An actor has taken the member's id, and can be looked into from now on. */
  default void joined(MemberRecord member, Supplier<Running> running) {}

  /**
   * A member's live objects, to be read only while it handles nothing.
   *
   * @param declaredState what the supplier given to {@code Member.saves} returns, if there is one
   */
  record Running(Behavior<?> behavior, ActorContext<?> context, @Nullable Object declaredState) {}
}
