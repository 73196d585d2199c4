package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.mailbox.LocalEvent;
import org.apache.pekko.actor.NotInfluenceReceiveTimeout;
import org.jspecify.annotations.Nullable;

/** Says that something pending is due. It is stale unless the actor still has that very thing. */
public class Due implements LocalEvent {
  private final Pending pending;

  Due(Pending pending) {
    this.pending = pending;
  }

  /** Returns an event that restarts the receive timeout only if {@code message} would. */
  static Due delivering(Pending pending, @Nullable Object message) {
    return message instanceof NotInfluenceReceiveTimeout ? new Quiet(pending) : new Due(pending);
  }

  Pending pending() {
    return pending;
  }

  /** An event that leaves the receive timeout alone. */
  static final class Quiet extends Due implements NotInfluenceReceiveTimeout {
    Quiet(Pending pending) {
      super(pending);
    }
  }
}
