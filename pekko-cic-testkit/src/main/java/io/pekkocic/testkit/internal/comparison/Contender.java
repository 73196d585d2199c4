package io.pekkocic.testkit.internal.comparison;

import io.pekkocic.testkit.internal.Move;
import java.util.List;
import java.util.SplittableRandom;

/** One way of checkpointing, for one run of a workload. This class keeps the pace and the count. */
abstract class Contender {
  private final Workload workload;
  private final SplittableRandom random;
  private final int[] eventsUntilBasic;
  private long basic;
  private long forced;
  private long stampBytes;
  private long controlMessages;

  Contender(Workload workload) {
    this.workload = workload;
    random = new SplittableRandom(workload.seed()).split();
    // Processes start at different points of their periods, as if they had been running.
    eventsUntilBasic = new int[workload.processes()];
    for (int process = 0; process < eventsUntilBasic.length; process++) {
      eventsUntilBasic[process] = 1 + random.nextInt(workload.periodOf(process));
    }
  }

  abstract void send(int from, int message, int to);

  abstract void receive(int to, int message);

  abstract void basicCheckpoint(int process);

  final void countForced(int process) {
    forced++;
    if (workload.pace() == Pace.RESTARTING) {
      eventsUntilBasic[process] = workload.periodOf(process);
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
      if (basicIsDue(process)) {
        basic++;
        basicCheckpoint(process);
      }
    }
    return new Cost(
        name, basic, forced, (double) stampBytes / workload.messages(), controlMessages);
  }

  private boolean basicIsDue(int process) {
    if (workload.pace() == Pace.RANDOM) {
      return random.nextInt(workload.periodOf(process)) == 0;
    }
    if (--eventsUntilBasic[process] > 0) {
      return false;
    }
    eventsUntilBasic[process] = workload.periodOf(process);
    return true;
  }
}
