package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.Retention;

/** Pauses members while too much waits for the line, by number or by bytes. */
public final class MemoryLimit {
  private final Gate gate;
  private final Retention retention;
  private final long mostMessages;
  private boolean paused;

  public MemoryLimit(Gate gate, Retention retention, long mostMessages) {
    this.gate = gate;
    this.retention = retention;
    this.mostMessages = mostMessages;
  }

  /** Closes or opens the gate. Returns true when a pause begins, which only a round can end. */
  public boolean proceed(long messages) {
    // A member that handles a large message closes the gate by itself.
    if (!paused
        && (messages >= mostMessages
            || retention.isFull()
            || gate.isClosedFor(Gate.Reason.MEMORY))) {
      paused = true;
      gate.close(Gate.Reason.MEMORY);
      return true;
    }
    if (paused && !isHalfFull(messages)) {
      paused = false;
      gate.reopen(Gate.Reason.MEMORY);
    }
    return false;
  }

  public boolean isPaused() {
    return paused;
  }

  public boolean isHalfFull(long messages) {
    return messages > mostMessages / 2 || retention.bytes() > retention.limit() / 2;
  }
}
