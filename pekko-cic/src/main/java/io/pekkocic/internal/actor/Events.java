package io.pekkocic.internal.actor;

import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.pekko.PekkoInternals;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Hands the user's behavior what one of our own events stands for: a timer's message, say. */
final class Events {
  private Events() {}

  @SuppressWarnings("unchecked") // What is not a signal is one of the actor's messages.
  static <T> Behavior<T> interpret(
      Object event,
      UserBehavior<T> instance,
      Recovery<T> recovery,
      ActorContext<T> real,
      Tracker tracker) {
    Object translated = instance.asMember(() -> recovery.translate(event));
    if (translated == null) {
      return Behaviors.same();
    }
    Behavior<T> result =
        instance.interpret(CurrentMember.ofThisThread(), recovery.context(), translated);
    if (tracker.work() != null && PekkoInternals.failureOf(result) == null) {
      recovery.eventHandled();
    }
    if (Behavior.isUnhandled(result) && !(translated instanceof Signal)) {
      PekkoInternals.unhandled(real, (T) translated);
      return Behaviors.same();
    }
    return result;
  }
}
