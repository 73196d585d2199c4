package io.pekkocic.internal.classic;

import io.pekkocic.CheckpointException;
import org.apache.pekko.actor.Kill;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.actor.Status;

/**
 * Stands for one of Pekko's own messages, which cannot be stored, or would never reach the member.
 * This class's name and those of its constants are part of the stored format.
 */
enum ClassicSignal {
  POISON_PILL,
  KILL,
  RECEIVE_TIMEOUT,
  INTERRUPTED;

  /** Returns the signal that stands for a message, or else the message. */
  static Object standingFor(Object message) {
    if (message instanceof PoisonPill) {
      return POISON_PILL;
    }
    if (message instanceof Kill) {
      return KILL;
    }
    return message instanceof ReceiveTimeout ? RECEIVE_TIMEOUT : message;
  }

  /** Returns the message that a signal stands for, or else what is given. */
  static Object meantBy(Object message) {
    if (!(message instanceof ClassicSignal signal)) {
      return message;
    }
    return switch (signal) {
      case POISON_PILL -> PoisonPill.getInstance();
      case KILL -> Kill.getInstance();
      case RECEIVE_TIMEOUT -> ReceiveTimeout.getInstance();
      case INTERRUPTED ->
          new Status.Failure(
              new CheckpointException(
                  "The wait for this result was interrupted: the actor was restored from a checkpoint. The work may or may not have been done."));
    };
  }
}
