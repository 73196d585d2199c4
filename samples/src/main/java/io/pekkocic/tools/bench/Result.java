package io.pekkocic.tools.bench;

import static io.pekkocic.tools.bench.Median.median;

import io.pekkocic.tools.bench.workload.Load;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One variant under one load. Each figure is the median of the timed runs unless it says otherwise,
 * and is null where it does not apply. Counts are for one run.
 *
 * @param slowest the least messages a second of any run
 * @param fastest the most messages a second of any run
 * @param latencyP99WithoutStragglerMicros in {@code straggler}, from runs in which nothing blocks
 * @param p99OfNoStraggler the 99th percentile with the straggler, divided by that
 * @param lineAgeMillis the most work that a crash would have lost at any moment of any run
 * @param heapBytes what was left after a full collection, at the end of a run
 * @param heapPerActorOverPlain the difference in that, divided by the number of actors
 * @param recoveredExactly whether the money added up after every recovery
 * @param sizes heap and store over the time of the first run
 */
public record Result(
    String workload,
    int actors,
    long workMicros,
    String variant,
    double messagesPerSecond,
    double slowest,
    double fastest,
    @Nullable Double ofPlain,
    double latencyP50Micros,
    double latencyP99Micros,
    double latencyP999Micros,
    @Nullable Double latencyP99WithoutStragglerMicros,
    @Nullable Double p99OfNoStraggler,
    long storedLines,
    long basic,
    long forced,
    @Nullable Long bytesStored,
    @Nullable Double lineAgeMillis,
    long storeBytes,
    long heapBytes,
    @Nullable Long heapPerActorOverPlain,
    @Nullable Double recoveryMillis,
    @Nullable Boolean recoveredExactly,
    List<Size> sizes) {

  /** The live heap and the size of the store, so many seconds into a timed run. */
  public record Size(double seconds, long heapBytes, long storeBytes) {}

  static Result of(
      Load load,
      Variant variant,
      List<Run> runs,
      List<Run.Recovery> recoveries,
      List<Run> plain,
      List<Run> controls) {
    double speed = median(runs, Run::messagesPerSecond);
    double plainSpeed = median(plain, Run::messagesPerSecond);
    double p99 = median(runs, run -> run.latency().p99());
    double controlP99 = median(controls, run -> run.latency().p99());
    double heap = median(runs, run -> run.lastSize().heapBytes());
    double plainHeap = median(plain, run -> run.lastSize().heapBytes());
    List<Run.Lines> lines = runs.stream().map(Run::lines).filter(Objects::nonNull).toList();
    return new Result(
        load.workload().toString(),
        load.actors(),
        load.workMicros(),
        variant.name(),
        speed,
        runs.stream().mapToDouble(Run::messagesPerSecond).min().orElseThrow(),
        runs.stream().mapToDouble(Run::messagesPerSecond).max().orElseThrow(),
        plainSpeed > 0 ? speed / plainSpeed : null,
        median(runs, run -> run.latency().p50()),
        p99,
        median(runs, run -> run.latency().p999()),
        controls.isEmpty() ? null : controlP99,
        controlP99 > 0 ? p99 / controlP99 : null,
        Math.round(median(lines, Run.Lines::stored)),
        Math.round(median(lines, Run.Lines::basic)),
        Math.round(median(lines, Run.Lines::forced)),
        lines.isEmpty() ? null : Math.round(median(lines, Run.Lines::bytes)),
        lines.isEmpty()
            ? null
            : lines.stream().mapToDouble(Run.Lines::greatestAgeMillis).max().orElseThrow(),
        Math.round(median(runs, run -> run.lastSize().storeBytes())),
        Math.round(heap),
        plain.isEmpty() ? null : Math.round((heap - plainHeap) / load.actors()),
        recoveries.isEmpty() ? null : median(recoveries, Run.Recovery::millis),
        (recoveries.isEmpty() || lines.isEmpty())
            ? null
            : recoveries.stream().allMatch(Run.Recovery::exact),
        runs.get(0).sizes());
  }
}
