package io.pekkocic.testkit.internal.comparison;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

/**
 * A yardstick: each basic checkpoint starts a Koo-Toueg round, which ends at once. A process that
 * checkpoints asks each one that it has heard from since its last checkpoint. That one joins in if
 * its own last checkpoint does not remember the send.
 */
final class KooToueg extends Contender {
  /** The request, its answer, and the decision. */
  private static final int MESSAGES_PER_REQUEST = 3;

  private static final int NOT_HEARD = -1;

  private final int[] interval;
  private final int[] sender;
  private final int[] sentIn;

  // [p][q] is the latest of q's intervals from which p has had a message in its current one.
  private final int[][] heardFrom;

  KooToueg(Workload workload) {
    super(workload);
    interval = new int[workload.processes()];
    sender = new int[workload.messages()];
    sentIn = new int[workload.messages()];
    heardFrom = new int[workload.processes()][workload.processes()];
    for (int[] row : heardFrom) {
      Arrays.fill(row, NOT_HEARD);
    }
  }

  @Override
  void send(int from, int message, int to) {
    sender[message] = from;
    sentIn[message] = interval[from];
  }

  @Override
  void receive(int to, int message) {
    heardFrom[to][sender[message]] = sentIn[message];
  }

  @Override
  void basicCheckpoint(int initiator) {
    Queue<Integer> joined = new ArrayDeque<>();
    interval[initiator]++;
    joined.add(initiator);
    while (!joined.isEmpty()) {
      int[] heard = heardFrom[joined.remove()];
      for (int asked = 0; asked < heard.length; asked++) {
        if (heard[asked] != NOT_HEARD) {
          countControlMessages(MESSAGES_PER_REQUEST);
        }
        if (heard[asked] == interval[asked]) {
          interval[asked]++;
          countForced(asked);
          joined.add(asked);
        }
      }
      Arrays.fill(heard, NOT_HEARD);
    }
  }
}
