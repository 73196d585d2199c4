package io.pekkocic.testkit.history;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A local checkpoint, written {@code P2#3}. It opens the interval with the same number. */
public final class Checkpoint implements Event {
  private final String process;
  private final int number;
  private final Kind kind;
  private final long timestamp;

  /** Why a checkpoint was taken. Later releases may add kinds. */
  public enum Kind {
    /** The state in which the process started. */
    INITIAL,
    /** The process chose to. */
    BASIC,
    /** The protocol required it before a delivery. */
    FORCED
  }

  Checkpoint(String process, int number, Kind kind, long timestamp) {
    this.process = process;
    this.number = number;
    this.kind = kind;
    this.timestamp = timestamp;
  }

  @Override
  public String process() {
    return process;
  }

  /** Returns its place among its process's checkpoints. The initial one is 1. */
  public int number() {
    return number;
  }

  /** Returns why it was taken. */
  public Kind kind() {
    return kind;
  }

  /** Returns what the protocol's clock read just after it. */
  public long timestamp() {
    return timestamp;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Checkpoint that
        && number == that.number
        && timestamp == that.timestamp
        && kind == that.kind
        && process.equals(that.process);
  }

  @Override
  public int hashCode() {
    return Objects.hash(process, number);
  }

  @Override
  public String toString() {
    return process + "#" + number;
  }
}
