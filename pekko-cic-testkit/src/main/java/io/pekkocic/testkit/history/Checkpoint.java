package io.pekkocic.testkit.history;

/**
 * A local checkpoint, written {@code P2#3}. It opens the interval with the same number.
 *
 * @param number its place among its process's checkpoints; the initial one is 1
 * @param timestamp what the protocol's clock read just after it
 */
public record Checkpoint(String process, int number, Kind kind, long timestamp) implements Event {

  /** Why a checkpoint was taken. */
  public enum Kind {
    /** The state in which the process started. */
    INITIAL,
    /** The process chose to. */
    BASIC,
    /** The protocol required it before a delivery. */
    FORCED
  }

  @Override
  public String toString() {
    return process + "#" + number;
  }
}
