package io.pekkocic.internal.line;

/**
 * An inbox with the place of the actor that reads it, which only that actor may change.
 *
 * <p>These are all the fields that handling a message writes. Beside the queue's tail they share
 * its cache line, which follows the actor from core to core anyway, and its card in the collector's
 * table.
 */
public class ReadInbox extends Inbox {
  private Letter last;
  private long index;
  private boolean handling;
  private short leftInTurn;

  public ReadInbox(Letter first) {
    super(first);
    last = first;
  }

  /** Returns the letter that the actor took or passed over last. */
  public final Letter last() {
    return last;
  }

  public final long index() {
    return index;
  }

  public final void pass(Letter next) {
    last = next;
    index++;
  }

  public final void moveTo(Position position) {
    last = position.last();
    index = position.index();
    handling = false;
  }

  /** Tells whether the actor has yet to finish with the last letter. */
  public final boolean isHandling() {
    return handling;
  }

  public final void setHandling(boolean handling) {
    this.handling = handling;
  }

  /** Returns how many more messages the actor gets before others have their turn. */
  public final int leftInTurn() {
    return leftInTurn;
  }

  public final void setLeftInTurn(int messages) {
    leftInTurn = (short) Math.min(messages, Short.MAX_VALUE);
  }
}
