package io.pekkocic.tools.cli;

import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Result;
import io.pekkocic.tools.report.BarChart;
import io.pekkocic.tools.report.LineChart;
import io.pekkocic.tools.report.SizeChart;
import io.pekkocic.tools.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The results of {@code cic bench}, as tables, JSON and a chart. */
final class BenchReport {
  private static final double MEGABYTE = 1e6;
  private static final double PROMISED_SECONDS = 2;

  private final List<Result> results;
  private final @Nullable Method method;

  /** Takes no method for results that were saved, and perhaps measured in several ways. */
  BenchReport(List<Result> results, @Nullable Method method) {
    this.results = results;
    this.method = method;
  }

  boolean hasLostMoney() {
    return results.stream().anyMatch(result -> Objects.equals(result.recoveredExactly(), false));
  }

  void print(Output output) {
    results.forEach(output::json);
    if (!output.isJson()) {
      output.say(
          method == null
              ? "Saved results."
              : "Medians of %d × %s s, after %s s of warm-up. Line age is the greatest."
                  .formatted(method.repeats(), method.seconds(), method.warmUpSeconds()));
      for (Table table : tables()) {
        output.say("");
        output.table(table);
      }
    }
    if (hasLostMoney()) {
      output.say("After a recovery, the balances did not add up.");
    }
  }

  private List<Table> tables() {
    List<Table> tables = new ArrayList<>(List.of(speed(), cost()));
    if (results.stream().anyMatch(result -> result.p99OfNoStraggler() != null)) {
      tables.add(straggler());
    }
    if (isSoak()) {
      tables.add(soak());
    }
    return tables;
  }

  private boolean isSoak() {
    return method != null && method.soakSamples() > 1;
  }

  private Table speed() {
    Table table =
        new Table(
            "Load",
            "Variant",
            "Messages/s",
            "Slowest",
            "Fastest",
            "Of plain",
            "p50 µs",
            "p99 µs",
            "p99.9 µs");
    for (Result result : results) {
      table.row(
          load(result),
          result.variant(),
          Math.round(result.messagesPerSecond()),
          Math.round(result.slowest()),
          Math.round(result.fastest()),
          cell(result.ofPlain(), 1, 3),
          cell(result.latencyP50Micros(), 1, 1),
          cell(result.latencyP99Micros(), 1, 0),
          cell(result.latencyP999Micros(), 1, 0));
    }
    return table;
  }

  private Table cost() {
    Table table =
        new Table(
            "Load",
            "Variant",
            "Lines",
            "Basic",
            "Forced",
            "Written MB",
            "Store MB",
            "Line age ms",
            "Recovery ms",
            "Heap MB",
            "B/actor over plain");
    for (Result result : results) {
      table.row(
          load(result),
          result.variant(),
          result.storedLines(),
          result.basic(),
          result.forced(),
          cell(result.bytesStored(), MEGABYTE, 2),
          cell(result.storeBytes(), MEGABYTE, 2),
          cell(result.lineAgeMillis(), 1, 0),
          cell(result.recoveryMillis(), 1, 0),
          cell(result.heapBytes(), MEGABYTE, 1),
          cell(result.heapPerActorOverPlain(), 1, 0));
    }
    return table;
  }

  private Table straggler() {
    Table table = new Table("Load", "Variant", "Replies' p99 ms", "With no straggler", "Ratio");
    for (Result result : results) {
      if (result.p99OfNoStraggler() != null) {
        table.row(
            load(result),
            result.variant(),
            cell(result.latencyP99Micros(), 1e3, 1),
            cell(result.latencyP99WithoutStragglerMicros(), 1e3, 1),
            cell(result.p99OfNoStraggler(), 1, 2));
      }
    }
    return table;
  }

  private Table soak() {
    Table table = new Table("Load", "Variant", "Seconds", "Heap MB", "Store MB");
    for (Result result : results) {
      for (Result.Size size : result.sizes()) {
        table.row(
            load(result),
            result.variant(),
            cell(size.seconds(), 1, 1),
            cell(size.heapBytes(), MEGABYTE, 1),
            cell(size.storeBytes(), MEGABYTE, 3));
      }
    }
    return table;
  }

  String toSvg() {
    if (method != null && isSoak()) {
      return soakChart(method).toSvg();
    }
    long workloads = results.stream().map(Result::workload).distinct().count();
    long loads = results.stream().map(BenchReport::load).distinct().count();
    return loads > workloads ? sizeChart().toSvg() : speedChart().toSvg();
  }

  private SizeChart sizeChart() {
    SizeChart chart = new SizeChart("Speed and line age against group size", "actors");
    for (Result result : results) {
      String series = series(result.variant());
      chart
          .panel(result.workload() + ": messages a second")
          .logarithmic()
          .add(series, result.actors(), result.messagesPerSecond());
      Double age = result.lineAgeMillis();
      chart
          .panel(result.workload() + ": greatest line age, seconds")
          .limit("promised", PROMISED_SECONDS)
          .add(series, result.actors(), age == null ? Double.NaN : age / 1e3);
    }
    return chart;
  }

  private static String series(String variant) {
    return switch (variant) {
      case "plain" -> "plain Pekko";
      case "flink" -> "Flink";
      case "event-sourced", "durable-state" -> variant;
      default -> "pekko-cic (" + variant + ")";
    };
  }

  private BarChart speedChart() {
    BarChart chart =
        new BarChart("Messages a second")
            .note("By workload and number of actors. Each panel has its own scale.")
            .ownScales();
    results.forEach(
        result -> chart.add(load(result), result.variant(), result.messagesPerSecond()));
    return chart;
  }

  private LineChart soakChart(Method method) {
    LineChart chart =
        new LineChart("Heap and store at full speed", "MB").categoryLabel("seconds").logarithmic();
    for (Result result : results) {
      String name = load(result) + ", " + result.variant();
      for (int i = 0; i < result.sizes().size(); i++) {
        Result.Size size = result.sizes().get(i);
        double planned = method.seconds() * (i + 1) / method.soakSamples();
        String time =
            Table.rounded(planned, method.seconds() < method.soakSamples() ? 3 : 0).toString();
        chart.add(name + ": heap", time, size.heapBytes() / MEGABYTE);
        if (size.storeBytes() > 0) {
          chart.add(name + ": store", time, size.storeBytes() / MEGABYTE);
        }
      }
    }
    return chart;
  }

  private static String load(Result result) {
    return String.format(Locale.ROOT, "%s %,d", result.workload(), result.actors());
  }

  static Object cell(@Nullable Number value, double unit, int decimals) {
    return value == null ? "" : Table.rounded(value.doubleValue() / unit, decimals);
  }
}
