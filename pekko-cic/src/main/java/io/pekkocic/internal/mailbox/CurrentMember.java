package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.roster.Endpoint;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** The member whose code this thread is running. It is how a mailbox knows who sends. */
public final class CurrentMember {
  // A holder, so that entering and leaving a handler cost one lookup between them.
  private static final ThreadLocal<CurrentMember> OF_THREAD =
      ThreadLocal.withInitial(CurrentMember::new);

  // Kept between handlers: under G1 each store of a reference costs a memory fence.
  private @Nullable Sender latest;
  private boolean inside;

  private @Nullable RouterRelay relay;

  private CurrentMember() {}

  public static CurrentMember ofThisThread() {
    return OF_THREAD.get();
  }

  public @Nullable Sender sender() {
    return inside ? latest : null;
  }

  /** Notes that this thread is about to run a router on a member's letter. */
  void relayThrough(RouterRelay router) {
    if (relay != router) {
      relay = router;
    }
  }

  /** Passes the message on with its stamp, if this thread is running a router on it. */
  boolean relays(Endpoint to, Envelope envelope) {
    return relay != null && relay.forward(to, envelope);
  }

  /** Runs code of ours whose sends are not the member's. */
  public static void asOutsider(Runnable code) {
    CurrentMember thread = ofThisThread();
    boolean wasInside = thread.inside;
    thread.inside = false;
    try {
      code.run();
    } finally {
      thread.inside = wasInside;
    }
  }

  /** Begins to run a member's code. Returns what must be given to {@link #leave}. */
  public @Nullable Sender enter(Sender member) {
    Sender outer = sender();
    if (latest != member) {
      latest = member;
    }
    inside = true;
    return outer;
  }

  public void leave(@Nullable Sender outer) {
    if (outer == null) {
      inside = false;
    } else {
      latest = outer;
    }
  }
}
