package io.pekkocic.testkit.history;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A message in a {@link History}. It is equal only to itself. */
public final class Message {
  private final int index;
  private final String label;
  private final String stamp;
  private final Checkpoint sentAfter;
  private final @Nullable String receiver;
  private final @Nullable Checkpoint receivedAfter;

  Message(
      int index,
      String label,
      String stamp,
      Checkpoint sentAfter,
      @Nullable String receiver,
      @Nullable Checkpoint receivedAfter) {
    this.index = index;
    this.label = label;
    this.stamp = stamp;
    this.sentAfter = sentAfter;
    this.receiver = receiver;
    this.receivedAfter = receivedAfter;
  }

  /** Returns its place in {@link History#messages}. */
  public int index() {
    return index;
  }

  /** Returns what to call it: the label it was given, or else {@code m1}, {@code m2} and so on. */
  public String label() {
    return label.isEmpty() ? "m" + (index + 1) : label;
  }

  /** Returns its stamp in words, or an empty string if that was not recorded. */
  public String stamp() {
    return stamp;
  }

  /** Returns the process that sent it. */
  public String sender() {
    return sentAfter.process();
  }

  /** Returns the process it went to. That may be unknown, but only if it never arrived. */
  public Optional<String> receiver() {
    return Optional.ofNullable(receiver);
  }

  /** Returns the sender's last checkpoint before the send. */
  public Checkpoint sentAfter() {
    return sentAfter;
  }

  /** Returns the receiver's last checkpoint before the delivery, if the message ever arrived. */
  public Optional<Checkpoint> receivedAfter() {
    return Optional.ofNullable(receivedAfter);
  }

  @Override
  public String toString() {
    return label();
  }
}
