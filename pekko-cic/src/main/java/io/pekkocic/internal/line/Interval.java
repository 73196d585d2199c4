package io.pekkocic.internal.line;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one member does between two checkpoints: a node of the rollback-dependency graph.
 *
 * <p>An interval depends on the member's previous one, and on each interval that sent it a message.
 * A set of intervals is a line exactly when it holds all that they depend on. That rests on the
 * messages alone, so it is right under any protocol.
 *
 * <p>The graph's edges are not recorded: they are the handled letters, which are kept anyway. A
 * member only notes the highest {@link #order} among their senders.
 */
public class Interval {

  private enum Fate {
    UNSETTLED,
    IN_LINE,
    UNDONE
  }

  private final Object group;
  private final String member;
  private final long serial;
  private final long order;
  private volatile Fate fate;

  // The member's, until it hands the interval to the keeper.
  private @Nullable Letter handledAfter;
  private @Nullable Letter handledLast;
  private @Nullable List<Interval> alsoNeeds;
  long newestNeeded;

  // The keeper's.
  private @Nullable Interval previous;
  private @Nullable Interval spawner;
  boolean ready;
  private boolean proposed;
  @Nullable Interval blocker;
  @Nullable Interval firstBlocked;
  @Nullable Interval nextBlocked;
  int slot = Search.NO_SLOT;

  /** Begins the interval that is number {@code order} of this keeper, from 1, or 0 of another. */
  protected Interval(Object group, String member, long serial, long order) {
    this(group, member, serial, order, Fate.UNSETTLED);
  }

  private Interval(Object group, String member, long serial, long order, Fate fate) {
    this.group = group;
    this.member = member;
    this.serial = serial;
    this.order = order;
    this.fate = fate;
  }

  /** Returns the origin of messages that a stored line holds in transit. */
  public static Interval past(Object group, String member) {
    return new Interval(group, member, 0, 0, Fate.IN_LINE);
  }

  /** Returns the origin of messages that must never arrive. */
  public static Interval undone(Object group, String member) {
    return new Interval(group, member, 0, 0, Fate.UNDONE);
  }

  public final boolean belongsTo(Object group) {
    return this.group == group;
  }

  public final Object group() {
    return group;
  }

  /** Returns the number by which other nodes know this interval. */
  public final long serial() {
    return serial;
  }

  /** Returns its place in the order in which this keeper's intervals began, or else 0. */
  public final long order() {
    return order;
  }

  public final String member() {
    return member;
  }

  public final boolean isInLine() {
    return fate == Fate.IN_LINE;
  }

  /** Tells whether a node is writing a line that includes it, and that may yet come to nothing. */
  public final boolean isProposed() {
    return proposed;
  }

  public final void setProposed(boolean proposed) {
    this.proposed = proposed;
  }

  /** Tells whether the line that is being drafted includes it. For the keeper. */
  public final boolean isInDraft() {
    return proposed || isInLine();
  }

  public final boolean isSettled() {
    return fate != Fate.UNSETTLED;
  }

  public final boolean isUndone() {
    return fate == Fate.UNDONE;
  }

  /** Tells whether it has ended, and only what it depends on can keep the line from it. */
  public final boolean isReady() {
    return ready;
  }

  /** Notes a dependency that no letter in the member's queue shows. For the member. */
  public final void needs(Interval other) {
    if (other.group != group) {
      return;
    }
    if (alsoNeeds == null) {
      alsoNeeds = new ArrayList<>(1);
    }
    alsoNeeds.add(other);
    newestNeeded = Math.max(newestNeeded, other.order);
  }

  /**
   * Notes that the interval handled the letters after one up to another. For the member.
   *
   * @param newestSender at least the order of each interval that sent one of them
   */
  protected final void handled(Letter after, Letter last, long newestSender) {
    handledAfter = after;
    handledLast = last;
    newestNeeded = Math.max(newestNeeded, newestSender);
  }

  /** Names the member's interval before this one, and the one that spawned the member. */
  public final void follow(@Nullable Interval before, @Nullable Interval spawnedIn) {
    previous = before;
    spawner = spawnedIn;
  }

  /** Puts a stand-in in the line, as its own node has done. */
  public final void enterLine() {
    settle(Fate.IN_LINE);
  }

  final void undo() {
    settle(Fate.UNDONE);
  }

  private void settle(Fate settled) {
    fate = settled;
    proposed = false;
    handledAfter = null;
    handledLast = null;
    alsoNeeds = null;
    previous = null;
    spawner = null;
    blocker = null;
    firstBlocked = null;
    nextBlocked = null;
    forget();
  }

  /** Lets go of what a settled interval does not need. Its letters may keep it alive for long. */
  protected void forget() {}

  /** Returns an interval that must get ready before this one can enter the line, or null. */
  final @Nullable Interval awaited() {
    return ready ? blocker : this;
  }

  /** Shows {@code stop} the unsettled intervals that this one depends on, until it returns true. */
  final void forEachNeeded(Predicate<Interval> stop) {
    if (stopsAt(previous, stop) || stopsAt(spawner, stop)) {
      return;
    }
    if (alsoNeeds != null && alsoNeeds.stream().anyMatch(other -> stopsAt(other, stop))) {
      return;
    }
    Interval seen = null;
    for (Letter letter = handledAfter; letter != null && letter != handledLast; ) {
      letter = Objects.requireNonNull(letter.next());
      Interval origin = letter.origin();
      // A spent letter was passed over, and not handled.
      if (origin != seen && !letter.isSpent()) {
        seen = origin;
        if (stopsAt(origin, stop)) {
          return;
        }
      }
    }
  }

  private boolean stopsAt(@Nullable Interval other, Predicate<Interval> stop) {
    return other != null
        && other != this
        && !other.isSettled()
        && other.group == group
        && stop.test(other);
  }
}
