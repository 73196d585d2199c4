package io.pekkocic.internal.line;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the intervals beyond the line, and finds those that can enter it.
 *
 * <p>Usually the oldest intervals need no later one, which {@link #passOldest} sees from one number
 * each. Only when a member is slow does {@link #search} have to read letters. What it finds blocked
 * is not looked at again until its blocker is ready.
 */
public final class LineFinder<I extends Interval> {

  private static final int SLACK = 64;

  // In the order in which they began. Those that have settled are removed now and then.
  private List<I> intervals = new ArrayList<>();
  private int oldest;
  private int unsettled;

  // The intervals before this place are ready or settled, and need none above this order.
  private int scanned;
  private long scannedNeed;

  private List<I> candidates = new ArrayList<>();

  /** Adds the next interval. The keeper must hear of them in their order. */
  public void opened(I interval) {
    intervals.add(interval);
    unsettled++;
  }

  /** Notes that only what the interval depends on can keep the line from it now. */
  @SuppressWarnings("unchecked") // Only intervals of this finder are ever blocked.
  public void ready(I interval) {
    interval.ready = true;
    candidates.add(interval);
    for (Interval next = interval.firstBlocked; next != null; ) {
      Interval blocked = next;
      next = blocked.nextBlocked;
      blocked.nextBlocked = null;
      blocked.blocker = null;
      candidates.add((I) blocked);
    }
    interval.firstBlocked = null;
  }

  /** Passes the longest run of oldest intervals that are ready and need no later one. */
  public void passOldest(Consumer<I> passed) {
    int end = oldest;
    for (scanned = Math.max(scanned, oldest); scanned < intervals.size(); scanned++) {
      I next = intervals.get(scanned);
      if (!next.isSettled()) {
        if (!next.ready) {
          break;
        }
        scannedNeed = Math.max(scannedNeed, next.newestNeeded);
      }
      if (scannedNeed <= next.order()) {
        end = scanned + 1;
      }
    }
    if (end > oldest) {
      intervals.subList(oldest, end).forEach(interval -> pass(interval, passed));
      candidates.removeIf(Interval::isSettled);
      tidy();
    }
  }

  /** Tells whether {@link #search} has anything new to look at. */
  public boolean maySearch() {
    return !candidates.isEmpty();
  }

  /** Passes every interval that depends on none that is not ready, oldest first. */
  public void search(Consumer<I> passed) {
    List<I> searched = candidates;
    candidates = new ArrayList<>();
    searched.sort(Comparator.comparingLong(Interval::order));
    @Nullable Interval[] blockers =
        Search.obstaclesOf(searched, interval -> interval == null ? null : interval.awaited());
    for (int i = 0; i < blockers.length; i++) {
      I interval = searched.get(i);
      Interval blocker = blockers[i];
      if (blocker == null) {
        pass(interval, passed);
      } else {
        interval.blocker = blocker;
        interval.nextBlocked = blocker.firstBlocked;
        blocker.firstBlocked = interval;
      }
    }
    tidy();
  }

  /** Passes intervals that the caller knows to hold all that they depend on, oldest first. */
  public void pass(List<I> chosen, Consumer<I> passed) {
    chosen.forEach(interval -> pass(interval, passed));
    candidates.removeIf(Interval::isSettled);
    tidy();
  }

  /** Divides intervals by whether they are, or depend on, one that {@code isObstacle} accepts. */
  public static <I extends Interval> Map<Boolean, List<I>> byDependence(
      List<I> intervals, Predicate<Interval> isObstacle) {
    @Nullable Interval[] obstacles =
        Search.obstaclesOf(intervals, it -> it != null && isObstacle.test(it) ? it : null);
    List<I> dependent = new ArrayList<>();
    List<I> free = new ArrayList<>();
    for (int i = 0; i < obstacles.length; i++) {
      (obstacles[i] == null ? free : dependent).add(intervals.get(i));
    }
    return Map.of(true, dependent, false, free);
  }

  /**
   * Undoes {@code failed} and all that depends on it, and nothing else. Every interval must have
   * ended.
   *
   * @return those of this finder's intervals that were undone, oldest first
   */
  public List<I> undo(Collection<? extends Interval> failed) {
    Set<Interval> origins = Collections.newSetFromMap(new IdentityHashMap<>());
    origins.addAll(failed);
    List<I> all = unsettled().toList();
    @Nullable Interval[] causes =
        Search.obstaclesOf(all, interval -> origins.contains(interval) ? interval : null);
    List<I> undone = new ArrayList<>();
    candidates = new ArrayList<>();
    for (int i = 0; i < causes.length; i++) {
      I interval = all.get(i);
      interval.blocker = null;
      interval.firstBlocked = null;
      interval.nextBlocked = null;
      if (causes[i] != null) {
        undone.add(interval);
      } else if (interval.ready) {
        candidates.add(interval);
      }
    }
    undone.forEach(Interval::undo);
    origins.stream().filter(standIn -> !standIn.isSettled()).forEach(Interval::undo);
    unsettled -= undone.size();
    compact();
    return undone;
  }

  /** Returns the oldest interval beyond the line, if there is one. */
  public @Nullable I oldest() {
    return unsettled == 0 ? null : intervals.get(oldest);
  }

  /** Returns the intervals beyond the line, oldest first. */
  public Stream<I> unsettled() {
    return intervals.subList(oldest, intervals.size()).stream().filter(it -> !it.isSettled());
  }

  public int size() {
    return unsettled;
  }

  private void pass(I interval, Consumer<I> passed) {
    if (!interval.isSettled()) {
      passed.accept(interval);
      interval.enterLine();
      unsettled--;
    }
  }

  private void tidy() {
    while (oldest < intervals.size() && intervals.get(oldest).isSettled()) {
      oldest++;
    }
    if (unsettled == 0 || intervals.size() > 2 * unsettled + SLACK) {
      compact();
    }
  }

  private void compact() {
    intervals = unsettled().collect(Collectors.toCollection(ArrayList::new));
    oldest = 0;
    scanned = 0;
    scannedNeed = 0;
  }
}
