package io.pekkocic.testkit.internal;

/** Refuses a number that is out of range, in words that suit a command line too. */
public final class Limits {
  private Limits() {}

  public static void check(String what, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "The number of %s must be from %s to %s, not %s.".formatted(what, least, most, value));
    }
  }
}
