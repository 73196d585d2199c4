package io.pekkocic.tools.bench.cluster;

import static io.pekkocic.tools.bench.Median.median;
import static java.util.Objects.requireNonNull;

import io.pekkocic.tools.bench.Variant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One variant of {@code bank} in a cluster. A figure is null where it does not apply.
 *
 * @param messagesPerSecond on all nodes together, in the median run
 * @param storedLines in the median run, by the node that counted most
 * @param lineAgeMillis the greatest on any node in any run
 * @param wireBytesPerMessage all TCP payload between nodes, for each payment, local ones included
 * @param storeBytesPerSecond the TCP payload that each node sent to PostgreSQL
 * @param busiestOfMean the greatest of those, divided by their mean
 * @param addsUp whether the money added up at the end of every timed run
 */
public record BankResult(
    String workload,
    int nodes,
    int actors,
    long workMicros,
    String variant,
    double messagesPerSecond,
    double slowest,
    double fastest,
    @Nullable Double ofPlain,
    long storedLines,
    @Nullable Double lineAgeMillis,
    @Nullable Double wireBytesPerMessage,
    @Nullable Double wireBytesOfPlain,
    List<Long> storeBytesPerSecond,
    @Nullable Double busiestOfMean,
    boolean addsUp) {

  record Timed(List<Node.Measured> parts, boolean addsUp) {
    double speed() {
      return total(parts);
    }

    double lines() {
      return (double) parts.stream().mapToLong(Node.Measured::storedLines).max().orElseThrow();
    }

    double age() {
      return parts.stream().mapToDouble(Node.Measured::lineAgeMillis).max().orElseThrow();
    }
  }

  record Counted(
      List<Node.Measured> parts, double wireBytesPerSecond, List<Long> storeBytesPerSecond) {
    static final Counted NOTHING = new Counted(List.of(), 0, List.of());

    /** Returns 0 if no message was handled. */
    double bytesPerMessage() {
      return total(parts) > 0 ? wireBytesPerSecond / total(parts) : 0;
    }
  }

  private static double total(List<Node.Measured> parts) {
    return parts.stream().mapToDouble(Node.Measured::messagesPerSecond).sum();
  }

  static BankResult of(
      ClusterLoad load,
      Variant variant,
      Map<Variant, List<Timed>> timed,
      Map<Variant, List<Counted>> counted) {
    List<Timed> runs = requireNonNull(timed.get(variant));
    Counted bytes = counted.getOrDefault(variant, List.of(Counted.NOTHING)).get(0);
    double speed = median(runs, Timed::speed);
    double plainSpeed = median(timed.getOrDefault(Variant.PLAIN, List.of()), Timed::speed);
    double wire = bytes.bytesPerMessage();
    double plainWire =
        median(counted.getOrDefault(Variant.PLAIN, List.of()), Counted::bytesPerMessage);
    LongSummaryStatistics store =
        bytes.storeBytesPerSecond().stream().mapToLong(Long::longValue).summaryStatistics();
    return new BankResult(
        load.workload().toString(),
        load.nodes(),
        load.actors(),
        load.workMicros(),
        variant.name(),
        speed,
        runs.stream().mapToDouble(Timed::speed).min().orElseThrow(),
        runs.stream().mapToDouble(Timed::speed).max().orElseThrow(),
        plainSpeed > 0 ? speed / plainSpeed : null,
        Math.round(median(runs, Timed::lines)),
        variant.equals(Variant.PLAIN)
            ? null
            : runs.stream().mapToDouble(Timed::age).max().orElseThrow(),
        wire > 0 ? wire : null,
        wire > 0 && plainWire > 0 ? wire / plainWire : null,
        bytes.storeBytesPerSecond(),
        store.getSum() > 0 ? store.getMax() / store.getAverage() : null,
        runs.stream().allMatch(Timed::addsUp));
  }
}
