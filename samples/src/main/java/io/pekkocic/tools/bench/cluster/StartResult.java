package io.pekkocic.tools.bench.cluster;

import static io.pekkocic.tools.bench.Median.median;
import static java.util.Objects.requireNonNull;

import io.pekkocic.tools.bench.Variant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One variant of {@code start} at one size. Times are medians, and end with one entity's held
 * reply.
 *
 * @param actors how many entities were stored, which under plain sharding is only nominal
 * @param serveMillis from when the nodes, already a cluster, start their shard regions
 * @param ofSmallest that time, divided by the same at the smallest size
 * @param sinceLaunchMillis from the launch of the JVMs
 * @param recoveredExactly whether the entity had its balance at every start, or null for plain
 */
public record StartResult(
    String workload,
    int nodes,
    int actors,
    String variant,
    double serveMillis,
    double ofSmallest,
    double sinceLaunchMillis,
    long storeBytes,
    @Nullable Boolean recoveredExactly) {

  record Timed(double serveMillis, double sinceLaunchMillis, long storeBytes, boolean exact) {}

  static StartResult of(ClusterLoad load, Variant variant, Map<ClusterLoad, List<Timed>> sizes) {
    List<Timed> runs = requireNonNull(sizes.get(load));
    ClusterLoad smallest =
        Collections.min(sizes.keySet(), Comparator.comparingInt(ClusterLoad::actors));
    double millis = median(runs, Timed::serveMillis);
    boolean plain = variant.equals(Variant.PLAIN);
    return new StartResult(
        load.workload().toString(),
        load.nodes(),
        load.actors(),
        variant.name(),
        millis,
        millis / median(requireNonNull(sizes.get(smallest)), Timed::serveMillis),
        median(runs, Timed::sinceLaunchMillis),
        plain ? 0 : runs.get(0).storeBytes(),
        plain ? null : runs.stream().allMatch(Timed::exact));
  }
}
