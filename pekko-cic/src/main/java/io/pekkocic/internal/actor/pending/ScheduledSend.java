package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Sender;
import org.apache.pekko.actor.Cancellable;
import org.jspecify.annotations.Nullable;

/**
 * What {@code scheduleOnce} returns. It may be kept in the actor's state, so its class name and its
 * field {@code number} are part of the stored format.
 */
final class ScheduledSend implements Cancellable {
  private final long number;
  private final transient @Nullable DelayedSend live;
  private transient volatile boolean cancelled;

  ScheduledSend(long number, @Nullable DelayedSend live) {
    this.number = number;
    this.live = live;
  }

  @Override
  public boolean cancel() {
    Sender running = CurrentMember.ofThisThread().sender();
    boolean done =
        (running != null
                && running.listener() instanceof ScheduledSends own
                && own.cancelSend(number))
            || (live != null && live.isScheduled() && live.cancelFromOutside());
    if (done) {
      cancelled = true;
    }
    return done;
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }
}
