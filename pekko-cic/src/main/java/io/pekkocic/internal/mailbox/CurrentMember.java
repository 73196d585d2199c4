package io.pekkocic.internal.mailbox;

import org.jspecify.annotations.Nullable;

/** The member whose code this thread is running. It is how a mailbox knows who sends. */
public final class CurrentMember {
  // A holder, so that entering and leaving a handler cost one lookup between them.
  private static final ThreadLocal<CurrentMember> OF_THREAD =
      ThreadLocal.withInitial(CurrentMember::new);

  // Kept between handlers: under G1 each store of a reference costs a memory fence.
  private @Nullable Sender latest;
  private boolean inside;

  private CurrentMember() {}

  public static CurrentMember ofThisThread() {
    return OF_THREAD.get();
  }

  public @Nullable Sender sender() {
    return inside ? latest : null;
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
