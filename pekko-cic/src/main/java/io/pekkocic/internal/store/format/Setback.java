package io.pekkocic.internal.store.format;

/** What has gone wrong with a stored message so far. */
public sealed interface Setback {

  /**
   * The message is still in transit, and has been handed to its receiver before.
   *
   * @param stashed the place in the receiver's stash of the message that really failed, when this
   *     one unstashed it, or {@link #NOT_STASHED}
   */
  record Attempted(int attempts, int stashed) implements Setback {
    public static final int NOT_STASHED = -1;
  }

  /**
   * The message is not delivered unless an operator says so.
   *
   * @param whole false if it could not be serialized, so that its value holds only its class's name
   */
  record SetAside(long id, long epochMillis, String cause, boolean whole) implements Setback {

    /** Returns the id as operators see it. */
    public String name() {
      return Long.toString(id, Character.MAX_RADIX);
    }

    public SetAside withoutContent() {
      return new SetAside(id, epochMillis, cause, false);
    }
  }
}
