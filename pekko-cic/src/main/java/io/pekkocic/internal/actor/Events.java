package io.pekkocic.internal.actor;

import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.pekko.PekkoInternals;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Hands the user's behavior what one of our own events stands for: a timer's message, say. */
final class Events {
  private Events() {}

  @SuppressWarnings("unchecked") // What is not a signal is one of the actor's messages.
  static <T> Behavior<T> interpret(Object event, BehaviorRunner<T> member) throws Exception {
    Recovery<T> recovery = member.recovery();
    Object translated = member.asMember(() -> recovery.translate(event));
    if (translated == null) {
      return Behaviors.same();
    }
    Behavior<T> result =
        member.interpret(CurrentMember.ofThisThread(), translated, translated instanceof Signal);
    if (member.tracker().work() != null && PekkoInternals.failureOf(result) == null) {
      recovery.eventHandled();
    }
    if (Behavior.isUnhandled(result) && !(translated instanceof Signal)) {
      PekkoInternals.unhandled(recovery.realContext(), (T) translated);
      return Behaviors.same();
    }
    return result;
  }
}
