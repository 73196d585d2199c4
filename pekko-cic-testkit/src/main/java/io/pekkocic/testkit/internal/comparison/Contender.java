package io.pekkocic.testkit.internal.comparison;

import io.pekkocic.testkit.internal.Move;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** One way of checkpointing, for one run of a workload. This class keeps the pace and the count. */
abstract class Contender {
  private static final int NOT_DUE = -1;

  private final Workload workload;
  private final SplittableRandom random;
  private final int[] eventsUntilBasic;
  private final int[] eventsOverdue;
  private long basic;
  private long forced;
  private long stampBytes;
  private long controlMessages;

  Contender(Workload workload) {
    this.workload = workload;
    random = new SplittableRandom(workload.seed()).split();
    eventsOverdue = new int[workload.processes()];
    Arrays.fill(eventsOverdue, NOT_DUE);
    // Processes start at different points of their periods, as if they had been running.
    eventsUntilBasic = new int[workload.processes()];
    for (int process = 0; process < eventsUntilBasic.length; process++) {
      eventsUntilBasic[process] = 1 + random.nextInt(workload.periodOf(process));
    }
  }

  abstract void send(int from, int message, int to);

  abstract void receive(int to, int message);

  abstract void basicCheckpoint(int process);

  /** Tells whether a basic checkpoint now would raise the process's clock. Yardsticks have none. */
  boolean wouldRaiseClock(int process) {
    return false;
  }

  final void countForced(int process) {
    forced++;
    if (workload.pace() == Pace.RESTARTING || eventsOverdue[process] != NOT_DUE) {
      restartPeriod(process);
    }
  }

  final void countStampBytes(int bytes) {
    stampBytes += bytes;
  }

  final void countControlMessages(int messages) {
    controlMessages += messages;
  }

  final Cost play(String name, List<Move> moves) {
    for (Move move : moves) {
      int process = move.process();
      if (move.kind() == Move.Kind.SEND) {
        send(process, move.message(), move.to());
      } else {
        receive(process, move.message());
      }
      if (basicIsDue(process) && !postpones(process)) {
        restartPeriod(process);
        basic++;
        basicCheckpoint(process);
      }
    }
    return new Cost(
        name, basic, forced, (double) stampBytes / workload.messages(), controlMessages);
  }

  private void restartPeriod(int process) {
    eventsOverdue[process] = NOT_DUE;
    eventsUntilBasic[process] = workload.periodOf(process);
  }

  private boolean basicIsDue(int process) {
    boolean fallsDue =
        workload.pace() == Pace.RANDOM
            ? random.nextInt(workload.periodOf(process)) == 0
            : --eventsUntilBasic[process] <= 0;
    return fallsDue || eventsOverdue[process] != NOT_DUE;
  }

  private boolean postpones(int process) {
    return workload.postpone()
        && ++eventsOverdue[process] < workload.periodOf(process) / 2
        && wouldRaiseClock(process);
  }
}
