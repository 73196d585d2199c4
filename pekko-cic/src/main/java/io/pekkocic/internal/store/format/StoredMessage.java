package io.pekkocic.internal.store.format;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A message in transit across a line.
 *
 * @param adapted whether it was sent to the receiver's message adapter
 * @param ask the number of the receiver's ask that it answers, or {@link #NO_ASK}
 * @param replyTo what a classic receiver gets from {@code sender()}, if the message named one
 * @param setback absent while nothing has gone wrong with it
 */
public record StoredMessage(
    String sender,
    boolean adapted,
    long ask,
    @Nullable StoredRef replyTo,
    StoredValue value,
    @Nullable Setback setback) {
  public static final long NO_ASK = 0;

  /** Creates a message that has had no setback. */
  public StoredMessage(
      String sender, boolean adapted, long ask, @Nullable StoredRef replyTo, StoredValue value) {
    this(sender, adapted, ask, replyTo, value, null);
  }

  /** Creates a message that answers no ask, and names nobody to reply to. */
  public StoredMessage(String sender, boolean adapted, StoredValue value) {
    this(sender, adapted, NO_ASK, null, value);
  }

  public StoredMessage withReplyTo(StoredRef classicSender) {
    return new StoredMessage(sender, adapted, ask, classicSender, value, setback);
  }

  public StoredMessage with(@Nullable Setback other) {
    return Objects.equals(other, setback)
        ? this
        : new StoredMessage(sender, adapted, ask, replyTo, value, other);
  }

  /** Returns why the message is set aside, if it is. */
  public Setback.@Nullable SetAside setAside() {
    return setback instanceof Setback.SetAside why ? why : null;
  }
}
