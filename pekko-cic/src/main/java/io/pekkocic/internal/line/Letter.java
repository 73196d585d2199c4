package io.pekkocic.internal.line;

import io.pekkocic.protocol.Stamp;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A message with its stamp, and its own link in the receiver's queue. It takes the place of the
 * queue node that any mailbox allocates, so tracking a message allocates nothing more.
 */
public final class Letter {
  private static final VarHandle NEXT;

  static {
    try {
      NEXT = MethodHandles.lookup().findVarHandle(Letter.class, "next", Letter.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static final int BATCHED = 1;
  private static final int REVISED = 2;
  private static final int COUNTED_AHEAD = 4;
  private static final int RELEASED = 8;

  private Object content;
  private final @Nullable Interval origin;
  private final @Nullable Stamp stamp;
  private volatile @Nullable Letter next;
  private volatile boolean spent;
  private short attempts;
  // Bits, which only the keeper writes. A field for each would make every letter larger.
  private byte marks;

  /** Creates a letter; one from outside the group has no origin and no stamp. */
  public Letter(Object content, @Nullable Interval origin, @Nullable Stamp stamp) {
    this.content = content;
    this.origin = origin;
    this.stamp = stamp;
  }

  /** Returns a letter that only marks a place in a queue. */
  public static Letter marker() {
    Letter marker = new Letter("", null, null);
    marker.spend();
    return marker;
  }

  public Object content() {
    return content;
  }

  /** Returns the content and lets go of it, for a reader that will never come back. */
  public Object takeContent() {
    Object taken = content;
    content = "";
    return taken;
  }

  /** Returns the interval that sent this, or null if it is input from outside {@code group}. */
  public @Nullable Interval originIn(Object group) {
    return origin != null && origin.belongsTo(group) ? origin : null;
  }

  /** Returns the interval that sent this, in whichever group. */
  public @Nullable Interval origin() {
    return origin;
  }

  public @Nullable Stamp stamp() {
    return stamp;
  }

  public @Nullable Letter next() {
    return next;
  }

  /** Links {@code successor} behind this letter, which no other thread may be linking to. */
  public void link(@Nullable Letter successor) {
    NEXT.setRelease(this, successor);
  }

  /** Keeps this letter from being delivered, or from being delivered again. */
  public void spend() {
    spent = true;
  }

  public boolean isSpent() {
    return spent;
  }

  /** Tells whether a member of {@code group} must pass over this letter. */
  public boolean isVoidIn(Object group) {
    return spent || (origin != null && origin.isUndone() && origin.belongsTo(group));
  }

  /** Returns how often it has been handed to its receiver in vain, or may have been. */
  public int attempts() {
    return attempts == Short.MAX_VALUE ? Integer.MAX_VALUE : attempts;
  }

  public void setAttempts(int count) {
    attempts = (short) Math.min(count, Short.MAX_VALUE);
    mark(COUNTED_AHEAD, false);
  }

  /** Counts an attempt before it is made, since the process may not outlive it. */
  public void countAhead() {
    setAttempts(attempts + 1);
    mark(COUNTED_AHEAD, true);
  }

  /** Notes that handling this letter failed, and returns how often it has. */
  public int failed() {
    setAttempts(has(COUNTED_AHEAD) ? attempts : attempts + 1);
    return attempts();
  }

  /** Tells whether an attempt before the present one has come to nothing. */
  public boolean isRetry() {
    return attempts != 0 && (attempts > 1 || !has(COUNTED_AHEAD));
  }

  /** Cuts the queue behind this letter, which no reader may be at or before. */
  void release() {
    mark(RELEASED, true);
    link(null);
  }

  boolean isReleased() {
    return has(RELEASED);
  }

  boolean isBatched() {
    return has(BATCHED);
  }

  void markBatched() {
    mark(BATCHED, true);
    mark(REVISED, false);
  }

  void unmarkBatched() {
    mark(BATCHED | REVISED, false);
  }

  boolean isRevised() {
    return has(REVISED);
  }

  void markRevised() {
    mark(REVISED, true);
  }

  private boolean has(int bit) {
    return (marks & bit) != 0;
  }

  private void mark(int bit, boolean on) {
    marks = (byte) (on ? marks | bit : marks & ~bit);
  }
}
