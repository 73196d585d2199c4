package io.pekkocic.protocol;

/** What a message carries for the protocol. Immutable, so many messages may share one. */
public final class Stamp {
  private final long timestamp;

  private Stamp(long timestamp) {
    this.timestamp = timestamp;
  }

  /** Returns a stamp that carries the sender's clock alone. */
  public static Stamp of(long timestamp) {
    return new Stamp(timestamp);
  }

  /** Returns the sender's clock at the send. */
  public long timestamp() {
    return timestamp;
  }
}
