package io.pekkocic.internal.line;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One pass over some intervals, to find those that depend on an obstacle, however indirectly. */
final class Search {

  static final int NO_SLOT = -1;
  private static final int NO_EDGE = -1;

  private final List<? extends Interval> intervals;
  private final UnaryOperator<@Nullable Interval> obstacleAt;
  private final @Nullable Interval[] obstacles;
  private final int[] reached;
  private int reachedCount;

  // For each interval, a linked list of the others that depend on it.
  private final int[] firstEdge;
  private int[] edges = new int[16];
  private int edgeCount;

  private Search(List<? extends Interval> intervals, UnaryOperator<@Nullable Interval> obstacleAt) {
    this.intervals = intervals;
    this.obstacleAt = obstacleAt;
    obstacles = new Interval[intervals.size()];
    reached = new int[intervals.size()];
    firstEdge = new int[intervals.size()];
    Arrays.fill(firstEdge, NO_EDGE);
  }

  /**
   * Returns, for each of the intervals, an obstacle that it depends on, or null.
   *
   * @param obstacleAt gives the obstacle that an interval is or is known to depend on, or null
   */
  static @Nullable Interval[] obstaclesOf(
      List<? extends Interval> intervals, UnaryOperator<@Nullable Interval> obstacleAt) {
    return new Search(intervals, obstacleAt).run();
  }

  private @Nullable Interval[] run() {
    for (int slot = 0; slot < obstacles.length; slot++) {
      intervals.get(slot).slot = slot;
    }
    for (int slot = 0; slot < obstacles.length; slot++) {
      examine(slot);
    }
    for (int next = 0; next < reachedCount; next++) {
      int slot = reached[next];
      for (int edge = firstEdge[slot]; edge != NO_EDGE; edge = edges[edge + 1]) {
        reach(edges[edge], obstacles[slot]);
      }
    }
    intervals.forEach(interval -> interval.slot = NO_SLOT);
    return obstacles;
  }

  private void examine(int slot) {
    Interval interval = intervals.get(slot);
    if (!reach(slot, obstacleAt.apply(interval))) {
      interval.forEachNeeded(needed -> dependsOnObstacle(slot, needed));
    }
  }

  private boolean dependsOnObstacle(int slot, Interval needed) {
    if (needed.slot == NO_SLOT) {
      return reach(slot, obstacleAt.apply(needed));
    }
    addEdge(needed.slot, slot);
    return reach(slot, obstacles[needed.slot]);
  }

  private boolean reach(int slot, @Nullable Interval obstacle) {
    if (obstacle != null && obstacles[slot] == null) {
      obstacles[slot] = obstacle;
      reached[reachedCount++] = slot;
    }
    return obstacle != null;
  }

  private void addEdge(int needed, int dependent) {
    int newest = firstEdge[needed];
    if (newest != NO_EDGE && edges[newest] == dependent) {
      return;
    }
    if (edgeCount == edges.length) {
      edges = Arrays.copyOf(edges, 2 * edgeCount);
    }
    firstEdge[needed] = edgeCount;
    edges[edgeCount++] = dependent;
    edges[edgeCount++] = newest;
  }
}
