package io.pekkocic.testkit.history;

import java.util.List;

/**
 * Messages that link two checkpoints (Netzer and Xu): the first is sent after {@code from}, each
 * next one in the interval in which the one before arrives or a later one, and the last arrives
 * before {@code to}. If the two checkpoints are the same, this is a Z-cycle.
 */
public record ZigzagPath(Checkpoint from, List<Message> messages, Checkpoint to) {

  /** Keeps a copy of the list. */
  public ZigzagPath {
    messages = List.copyOf(messages);
  }

  @Override
  public String toString() {
    return from + " " + messages + " " + to;
  }
}
