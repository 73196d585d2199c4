package io.pekkocic.tools.bench.cluster;

import static io.pekkocic.tools.bench.Median.median;

import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.cluster.TimedClient.Latencies;
import java.util.List;

/**
 * One variant of {@code straggler} in a cluster: the healthy bank's replies in three conditions.
 *
 * @param blocks how often the straggler began to block, in all runs together
 */
public record StragglerResult(
    String workload,
    int nodes,
    int actors,
    long workMicros,
    String variant,
    Replies allWell,
    Replies entityBlocked,
    Replies nodeUnreachable,
    long blocks) {

  /**
   * Medians of the runs.
   *
   * @param unansweredShare of the requests, ten seconds after the run. Each counts with its wait so
   *     far, so with many of them the percentiles are only lower bounds.
   */
  public record Replies(
      double p50Millis, double p99Millis, double p99OfAllWell, double unansweredShare) {}

  record Timed(Latencies well, Latencies blocked, Latencies unreachable, long blocks) {}

  static StragglerResult of(ClusterLoad load, Variant variant, List<Timed> runs) {
    double well = median(runs, run -> run.well().p99Millis());
    return new StragglerResult(
        load.workload().toString(),
        load.nodes(),
        load.actors(),
        load.workMicros(),
        variant.name(),
        replies(runs.stream().map(Timed::well).toList(), well),
        replies(runs.stream().map(Timed::blocked).toList(), well),
        replies(runs.stream().map(Timed::unreachable).toList(), well),
        runs.stream().mapToLong(Timed::blocks).sum());
  }

  private static Replies replies(List<Latencies> runs, double wellP99) {
    double p99 = median(runs, Latencies::p99Millis);
    return new Replies(
        median(runs, Latencies::p50Millis),
        p99,
        p99 / wellP99,
        median(runs, run -> (double) run.unanswered() / run.requests()));
  }
}
