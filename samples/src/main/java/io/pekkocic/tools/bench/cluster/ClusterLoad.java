package io.pekkocic.tools.bench.cluster;

import io.pekkocic.tools.bench.workload.Load;

/**
 * The size of a workload in a cluster: what all variants in a comparison have in common.
 *
 * @param actors entities in the whole cluster, or in {@code straggler} in each of its two banks
 * @param workMicros busy time for each message
 */
public record ClusterLoad(ClusterWorkload workload, int nodes, int actors, long workMicros) {
  private static final int MAX_NODES = 16;

  /** Refuses a load that cannot run. */
  public ClusterLoad {
    // In straggler, one node is paused and another must answer.
    int leastNodes = workload == ClusterWorkload.STRAGGLER ? 2 : 1;
    check("--nodes", nodes, leastNodes, MAX_NODES, workload);
    check("--actors", actors, 2, workload.mostActors(), workload);
    Load.checkWork(workMicros);
  }

  private static void check(String option, int value, int least, int most, ClusterWorkload of) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s must be from %d to %d for %s in a cluster, not %d."
              .formatted(option, least, most, of, value));
    }
  }
}
