package io.pekkocic.tools.cli;

import static io.pekkocic.tools.cli.BenchReport.cell;
import static java.util.stream.Collectors.joining;

import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.Workspace;
import io.pekkocic.tools.bench.cluster.BankResult;
import io.pekkocic.tools.bench.cluster.ClusterBench;
import io.pekkocic.tools.bench.cluster.ClusterLoad;
import io.pekkocic.tools.bench.cluster.ClusterWorkload;
import io.pekkocic.tools.bench.cluster.StartResult;
import io.pekkocic.tools.bench.cluster.StragglerResult;
import io.pekkocic.tools.report.ProgressBar;
import io.pekkocic.tools.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** {@code cic bench --nodes}, whose workloads each have a table of their own. */
final class NodesBench {
  private final List<BankResult> banks = new ArrayList<>();
  private final List<StragglerResult> stragglers = new ArrayList<>();
  private final List<StartResult> starts = new ArrayList<>();

  private NodesBench() {}

  static int run(
      List<ClusterLoad> loads, List<Variant> variants, Method method, boolean bytes, Output output)
      throws IOException {
    NodesBench results = new NodesBench();
    long steps = loads.stream().mapToLong(load -> ClusterBench.steps(load, method, bytes)).sum();
    try (Workspace workspace = new Workspace();
        ProgressBar progress = output.progress("Measuring", steps * variants.size())) {
      results.measure(new ClusterBench(variants, method, workspace, progress), loads, bytes);
    }
    results.print(output);
    if (results.hasLostMoney()) {
      output.say("The balances did not add up.");
      return ExitStatus.FINDING;
    }
    return ExitStatus.SUCCESS;
  }

  private void measure(ClusterBench bench, List<ClusterLoad> loads, boolean bytes)
      throws IOException {
    for (ClusterLoad load : only(ClusterWorkload.BANK, loads)) {
      banks.addAll(bench.bank(load, bytes));
    }
    for (ClusterLoad load : only(ClusterWorkload.STRAGGLER, loads)) {
      stragglers.addAll(bench.straggler(load));
    }
    starts.addAll(bench.start(only(ClusterWorkload.START, loads)));
  }

  private static List<ClusterLoad> only(ClusterWorkload workload, List<ClusterLoad> loads) {
    return loads.stream().filter(load -> load.workload() == workload).toList();
  }

  private boolean hasLostMoney() {
    return banks.stream().anyMatch(bank -> !bank.addsUp())
        || starts.stream().anyMatch(start -> Objects.equals(start.recoveredExactly(), false));
  }

  private void print(Output output) {
    banks.forEach(output::json);
    stragglers.forEach(output::json);
    starts.forEach(output::json);
    print(output, "bank: medians, and the greatest line age.", banks, speed());
    if (banks.stream().anyMatch(bank -> !bank.storeBytesPerSecond().isEmpty())) {
      print(output, "bank: bytes in one more run, behind relays.", banks, bytes());
    }
    print(output, "straggler: medians of the healthy bank's replies.", stragglers, replies());
    print(output, "start: median times until one entity has answered.", starts, starts());
  }

  private static void print(Output output, String heading, List<?> results, Table table) {
    if (!results.isEmpty() && !output.isJson()) {
      output.say(heading);
      output.say("");
      output.table(table);
      output.say("");
    }
  }

  private Table speed() {
    Table table =
        new Table(
            "Entities",
            "Variant",
            "Messages/s",
            "Slowest",
            "Fastest",
            "Of plain",
            "Lines",
            "Line age ms");
    for (BankResult bank : banks) {
      table.row(
          bank.actors(),
          bank.variant(),
          Math.round(bank.messagesPerSecond()),
          Math.round(bank.slowest()),
          Math.round(bank.fastest()),
          cell(bank.ofPlain(), 1, 3),
          bank.storedLines(),
          cell(bank.lineAgeMillis(), 1, 0));
    }
    return table;
  }

  private Table bytes() {
    Table table =
        new Table(
            "Entities",
            "Variant",
            "Wire B/message",
            "Of plain",
            "Store kB/s by node",
            "Busiest of mean");
    for (BankResult bank : banks) {
      table.row(
          bank.actors(),
          bank.variant(),
          cell(bank.wireBytesPerMessage(), 1, 1),
          cell(bank.wireBytesOfPlain(), 1, 2),
          bank.storeBytesPerSecond().stream()
              .map(bytes -> cell(bytes, 1e3, 1).toString())
              .collect(joining(", ")),
          cell(bank.busiestOfMean(), 1, 2));
    }
    return table;
  }

  private Table replies() {
    Table table =
        new Table(
            "Entities", "Variant", "Condition", "p50 ms", "p99 ms", "Of all well", "Unanswered %");
    for (StragglerResult result : stragglers) {
      row(table, result, "all well", result.allWell());
      row(table, result, "entity blocked", result.entityBlocked());
      row(table, result, "node unreachable", result.nodeUnreachable());
    }
    return table;
  }

  private static void row(
      Table table, StragglerResult result, String condition, StragglerResult.Replies replies) {
    table.row(
        result.actors(),
        result.variant(),
        condition,
        cell(replies.p50Millis(), 1, 1),
        cell(replies.p99Millis(), 1, 1),
        cell(replies.p99OfAllWell(), 1, 2),
        cell(replies.unansweredShare(), 0.01, 1));
  }

  private Table starts() {
    Table table =
        new Table("Entities", "Variant", "Serve ms", "Of smallest", "Since launch ms", "Store MB");
    for (StartResult start : starts) {
      table.row(
          start.actors(),
          start.variant(),
          Math.round(start.serveMillis()),
          cell(start.ofSmallest(), 1, 2),
          Math.round(start.sinceLaunchMillis()),
          cell(start.storeBytes(), 1e6, 2));
    }
    return table;
  }
}
