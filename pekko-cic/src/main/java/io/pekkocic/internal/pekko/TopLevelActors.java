package io.pekkocic.internal.pekko;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ActorSystemImpl;
import org.apache.pekko.actor.LocalActorRef;
import org.apache.pekko.actor.RepointableActorRef;
import org.apache.pekko.dispatch.Mailbox;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the top-level actors of a classic system to get their mailboxes.
 *
 * <p>{@code system.actorOf} returns before the guardian has made the mailbox. Until then Pekko puts
 * messages aside, and passes them on from the guardian's thread, where nobody knows which member
 * sent them. The guardian has a dispatcher of its own, so these waits are short.
 */
public final class TopLevelActors {
  private static final long PAUSE = TimeUnit.MICROSECONDS.toNanos(50);
  private static final int PAUSES_BEFORE_SEARCH = 20;
  // For a configuration in which the waiting thread is the only one that the guardian has.
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

  private final @Nullable LocalActorRef guardian;

  /** A typed system's guardian is the user's actor, whose children have their mailboxes at once. */
  public TopLevelActors(ActorSystem system) {
    ActorSystemImpl whole = (ActorSystemImpl) system;
    guardian = whole.guardianProps().isEmpty() ? whole.guardian() : null;
  }

  /** Returns once each top-level actor that has been made so far has its mailbox. */
  public void awaitStarted() {
    if (guardian == null) {
      return;
    }
    Mailbox mailbox = guardian.underlying().mailbox();
    for (int pauses = 0; mailbox.hasSystemMessages() || mailbox.isScheduled(); pauses++) {
      if (pauses == PAUSES_BEFORE_SEARCH) {
        guardian.underlying().getChildren().forEach(TopLevelActors::awaitStarted);
        return;
      }
      LockSupport.parkNanos(PAUSE);
    }
  }

  /** Returns the actor, once it has its mailbox. */
  public static ActorRef awaitStarted(ActorRef actor) {
    if (actor instanceof RepointableActorRef topLevel && !topLevel.isStarted()) {
      long start = System.nanoTime();
      while (!topLevel.isStarted() && System.nanoTime() - start < PATIENCE) {
        LockSupport.parkNanos(PAUSE);
      }
    }
    return actor;
  }
}
