package io.pekkocic.testkit.history;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Messages that link two checkpoints (Netzer and Xu): the first is sent after {@code from}, each
 * next one in the interval in which the one before arrives or a later one, and the last arrives
 * before {@code to}. If the two checkpoints are the same, this is a Z-cycle.
 */
public final class ZigzagPath {
  private final Checkpoint from;
  private final List<Message> messages;
  private final Checkpoint to;

  ZigzagPath(Checkpoint from, List<Message> messages, Checkpoint to) {
    this.from = from;
    this.messages = List.copyOf(messages);
    this.to = to;
  }

  /** Returns the checkpoint at which the path starts. */
  public Checkpoint from() {
    return from;
  }

  /** Returns the messages, in the path's order. */
  public List<Message> messages() {
    return messages;
  }

  /** Returns the checkpoint at which the path ends. */
  public Checkpoint to() {
    return to;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ZigzagPath that
        && from.equals(that.from)
        && messages.equals(that.messages)
        && to.equals(that.to);
  }

  @Override
  public int hashCode() {
    return Objects.hash(from, messages, to);
  }

  @Override
  public String toString() {
    return from + " " + messages + " " + to;
  }
}
