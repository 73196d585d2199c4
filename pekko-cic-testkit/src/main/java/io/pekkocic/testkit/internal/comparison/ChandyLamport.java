package io.pekkocic.testkit.internal.comparison;

import java.util.BitSet;

/**
 * A yardstick: each basic checkpoint starts a Chandy-Lamport snapshot, which ends at once. Every
 * other process takes a checkpoint, and a marker crosses every channel that has been used so far.
 */
final class ChandyLamport extends Contender {
  private final int processes;
  private final BitSet channels = new BitSet();

  ChandyLamport(Workload workload) {
    super(workload);
    processes = workload.processes();
  }

  @Override
  void send(int from, int message, int to) {
    channels.set(from * processes + to);
  }

  @Override
  void receive(int to, int message) {}

  @Override
  void basicCheckpoint(int initiator) {
    countControlMessages(channels.cardinality());
    for (int process = 0; process < processes; process++) {
      if (process != initiator) {
        countForced(process);
      }
    }
  }
}
