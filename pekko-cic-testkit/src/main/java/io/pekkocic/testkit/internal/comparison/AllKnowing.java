package io.pekkocic.testkit.internal.comparison;

import java.util.Arrays;

/**
 * A yardstick that sees the whole history, and forces a checkpoint only when this very delivery
 * would close a Z-cycle. It is no optimum: an earlier checkpoint might have saved several later.
 */
final class AllKnowing extends Contender {
  private static final int NEVER = Integer.MAX_VALUE;

  private final int[] interval;
  private final int[] sender;
  private final int[] sentIn;

  // [p][q] is q's earliest interval to which p's current one has a zigzag path: any path, and one
  // that passes a checkpoint. A path reaches all later intervals too.
  private final int[][] reached;
  private final int[][] reachedPastCheckpoint;

  AllKnowing(Workload workload) {
    super(workload);
    int processes = workload.processes();
    interval = new int[processes];
    sender = new int[workload.messages()];
    sentIn = new int[workload.messages()];
    reached = new int[processes][processes];
    reachedPastCheckpoint = new int[processes][processes];
    for (int process = 0; process < processes; process++) {
      startInterval(process);
    }
  }

  @Override
  void send(int from, int message, int to) {
    sender[message] = from;
    sentIn[message] = interval[from];
  }

  @Override
  void receive(int to, int message) {
    int from = sender[message];
    int sent = sentIn[message];
    if (reachedPastCheckpoint[to][from] <= sent) {
      startInterval(to);
      countForced(to);
    }
    for (int p = 0; p < interval.length; p++) {
      if (reachedPastCheckpoint[p][from] <= sent && reachedPastCheckpoint[p][to] > interval[to]) {
        lower(reached[p], reached[to]);
        lower(reachedPastCheckpoint[p], reached[to]);
      } else if (reached[p][from] <= sent && reached[p][to] > interval[to]) {
        lower(reached[p], reached[to]);
        lower(reachedPastCheckpoint[p], reachedPastCheckpoint[to]);
      }
    }
  }

  @Override
  void basicCheckpoint(int process) {
    startInterval(process);
  }

  private void startInterval(int process) {
    Arrays.fill(reached[process], NEVER);
    Arrays.fill(reachedPastCheckpoint[process], NEVER);
    interval[process]++;
    reached[process][process] = interval[process];
    reachedPastCheckpoint[process][process] = interval[process] + 1;
  }

  private static void lower(int[] earliest, int[] alsoReached) {
    for (int q = 0; q < earliest.length; q++) {
      earliest[q] = Math.min(earliest[q], alsoReached[q]);
    }
  }
}
