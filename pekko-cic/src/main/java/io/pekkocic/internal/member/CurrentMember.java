package io.pekkocic.internal.member;

import org.jspecify.annotations.Nullable;

/** The member whose code this thread is running. It is how a mailbox knows who sends. */
final class CurrentMember {
  // A holder, so that entering and leaving a handler cost one lookup between them.
  private static final ThreadLocal<CurrentMember> OF_THREAD =
      ThreadLocal.withInitial(CurrentMember::new);

  @Nullable Sender sender;

  private CurrentMember() {}

  static CurrentMember ofThisThread() {
    return OF_THREAD.get();
  }
}
