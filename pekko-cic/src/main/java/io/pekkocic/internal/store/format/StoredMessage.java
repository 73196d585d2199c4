package io.pekkocic.internal.store.format;

/**
 * A message in transit across a line.
 *
 * @param adapted whether it was sent to the receiver's message adapter
 * @param ask the number of the receiver's ask that it answers, or {@link #NO_ASK}
 */
public record StoredMessage(String sender, boolean adapted, long ask, StoredValue value) {
  public static final long NO_ASK = 0;

  /** Creates a message that answers no ask. */
  public StoredMessage(String sender, boolean adapted, StoredValue value) {
    this(sender, adapted, NO_ASK, value);
  }
}
