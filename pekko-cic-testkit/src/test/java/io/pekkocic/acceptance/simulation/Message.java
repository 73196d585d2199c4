package io.pekkocic.acceptance.simulation;

import org.jspecify.annotations.Nullable;

/** One sending of a message. A handler that runs again sends other ones. */
final class Message {
  enum Kind {
    PLAIN,
    /** Its handler always throws. */
    POISON,
    /** Its handler ends the process. */
    LETHAL,
    /** It stands for the spawning of its receiver. */
    BIRTH
  }

  final int number;

  /** Null for input from outside. */
  final @Nullable Work sentIn;

  final Life to;
  final int hopsLeft;
  final long bytes;
  Kind kind;

  /** How often its handler has thrown, or a process has recovered it. */
  int attempts;

  int failuresInThisProcess;
  boolean retried;

  /** Whether an operator dropped it, or it was input that went to dead letters. */
  boolean waived;

  boolean receiptIsStored;
  boolean owed;
  long lastInLine;
  boolean isSetAside;

  Message(int number, @Nullable Work sentIn, Life to, int hopsLeft, long bytes, Kind kind) {
    this.number = number;
    this.sentIn = sentIn;
    this.to = to;
    this.hopsLeft = hopsLeft;
    this.bytes = bytes;
    this.kind = kind;
  }

  @Override
  public String toString() {
    return "m%d (%s, from %s to %s)"
        .formatted(number, kind, sentIn == null ? "outside" : sentIn, to);
  }
}
