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

  private record Gap(int letters) {}

  private Object content;
  private final @Nullable Interval origin;
  private final @Nullable Stamp stamp;
  private volatile @Nullable Letter next;
  private volatile boolean spent;
  private short failures;
  boolean batched;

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

  /** Returns a marker that stands for {@code letters} dropped ones, in front of {@code next}. */
  static Letter gap(int letters, Letter next) {
    Letter gap = new Letter(new Gap(letters), null, null);
    gap.spend();
    gap.link(next);
    return gap;
  }

  /** Returns how many places in its queue this letter counts for. */
  public int span() {
    return spent && content instanceof Gap gap ? gap.letters() : 1;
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

  boolean isFromDependentOf(Interval receiver) {
    return origin != null && origin.isKnownToDependOn(receiver);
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

  /** Notes that handling this letter failed, and returns how often it has. */
  public int failed() {
    failures = (short) Math.min(failures + 1, Short.MAX_VALUE);
    return failures == Short.MAX_VALUE ? Integer.MAX_VALUE : failures;
  }
}
