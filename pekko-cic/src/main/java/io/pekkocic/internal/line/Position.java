package io.pekkocic.internal.line;

/**
 * A place in a member's queue: just after {@code last}, which is letter number {@code index}.
 *
 * <p>Letters stay linked after they are handled. So a position is all that a checkpoint needs to
 * have them delivered again, in the same order, and dropping it lets them go.
 */
public record Position(Letter last, long index) {

  /**
   * Lets go of the letters from here to the next position. Without this, a dead letter in the old
   * generation would keep every later one alive through young collections.
   */
  public void release() {
    last.release();
  }

  /** Lets go of the last message, now that the line has passed it. It may be the last for long. */
  public void forgetContent() {
    if (!last.isBatched()) {
      last.takeContent();
    }
  }
}
