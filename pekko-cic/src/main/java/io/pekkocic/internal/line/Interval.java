package io.pekkocic.internal.line;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one member does between two checkpoints: a node of the rollback-dependency graph.
 *
 * <p>An interval depends on the member's previous one, and on each interval that sent it a message.
 * A set of intervals is a line exactly when it holds all that they depend on. That rests on the
 * messages alone, so it is right under any protocol.
 *
 * <p>The member calls {@link #receivedFrom} until it checkpoints; the keeper does the rest.
 */
public final class Interval {
  private enum Fate {
    UNSETTLED,
    IN_LINE,
    UNDONE
  }

  private final Object group;
  private final String member;
  private final long serial;
  private volatile Fate fate;
  private volatile @Nullable IntervalSet senders;
  private @Nullable List<Interval> dependents;
  private boolean blocked;

  private Interval(Object group, String member, long serial, Fate fate) {
    this.group = group;
    this.member = member;
    this.serial = serial;
    this.fate = fate;
  }

  /** Returns a new interval, or the stand-in for another node's interval with this serial. */
  public static Interval open(Object group, String member, long serial) {
    return new Interval(group, member, serial, Fate.UNSETTLED);
  }

  /** Returns the origin of messages that a stored line holds in transit. */
  public static Interval past(Object group, String member) {
    return new Interval(group, member, 0, Fate.IN_LINE);
  }

  /** Returns the origin of messages that must never arrive. */
  public static Interval undone(Object group, String member) {
    return new Interval(group, member, 0, Fate.UNDONE);
  }

  public boolean belongsTo(Object group) {
    return this.group == group;
  }

  public Object group() {
    return group;
  }

  public long serial() {
    return serial;
  }

  public String member() {
    return member;
  }

  public boolean isInLine() {
    return fate == Fate.IN_LINE;
  }

  public boolean isSettled() {
    return fate != Fate.UNSETTLED;
  }

  public boolean isUndone() {
    return fate == Fate.UNDONE;
  }

  /** Notes that this interval received a message that {@code sender} sent. */
  public void receivedFrom(Interval sender) {
    IntervalSet known = senders;
    if (known == null) {
      known = new IntervalSet();
      senders = known;
    }
    known.add(sender);
  }

  /** For any thread. True is certain; false may also mean that it is too early or late to tell. */
  boolean isKnownToDependOn(Interval other) {
    IntervalSet known = senders;
    return known != null && known.contains(other);
  }

  /** Makes this interval depend on {@code earlier}. */
  public void follow(Interval earlier) {
    if (earlier.fate == Fate.UNSETTLED && earlier != this) {
      if (earlier.dependents == null) {
        earlier.dependents = new ArrayList<>(4);
      }
      earlier.dependents.add(this);
    }
  }

  /** Adds what this interval received to the graph, now that it can receive no more. */
  public void close() {
    IntervalSet known = senders;
    if (known != null) {
      known.forEach(this::follow);
      senders = null;
    }
  }

  /**
   * Moves the line as far as it can go: past every one of {@code unsettled} that does not depend,
   * however indirectly, on one of {@code notReady}.
   */
  public static void advanceLine(Collection<Interval> unsettled, Collection<Interval> notReady) {
    List<Interval> blocked = block(notReady);
    for (Interval interval : unsettled) {
      if (!interval.blocked) {
        interval.settle(Fate.IN_LINE);
      }
    }
    blocked.forEach(interval -> interval.blocked = false);
  }

  /** Undoes {@code failed} and all that depends on it, and nothing else. */
  public static void undo(Collection<Interval> failed) {
    block(failed).forEach(interval -> interval.settle(Fate.UNDONE));
  }

  private void settle(Fate settled) {
    fate = settled;
    dependents = null;
  }

  private static List<Interval> block(Collection<Interval> origins) {
    List<Interval> reached = new ArrayList<>();
    ArrayDeque<Interval> frontier = new ArrayDeque<>();
    origins.forEach(origin -> origin.reach(frontier));
    for (Interval next = frontier.poll(); next != null; next = frontier.poll()) {
      reached.add(next);
      if (next.dependents != null) {
        next.dependents.forEach(dependent -> dependent.reach(frontier));
      }
    }
    return reached;
  }

  private void reach(ArrayDeque<Interval> frontier) {
    if (!blocked && fate == Fate.UNSETTLED) {
      blocked = true;
      frontier.add(this);
    }
  }
}
