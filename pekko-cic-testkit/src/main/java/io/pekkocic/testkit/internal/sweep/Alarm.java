package io.pekkocic.testkit.internal.sweep;

/** A member's timer, receive timeout or scheduled message, as it is known in every run. */
record Alarm(String member, Value message) {
  /** Tells whether it could be the other, though the contents of their messages may differ. */
  boolean resembles(Alarm other) {
    return member.equals(other.member) && message.label().equals(other.message.label());
  }
}
