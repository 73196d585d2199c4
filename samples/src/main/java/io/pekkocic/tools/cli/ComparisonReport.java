package io.pekkocic.tools.cli;

import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.pekkocic.testkit.internal.comparison.Cost;
import io.pekkocic.testkit.internal.comparison.Workload;
import io.pekkocic.tools.report.BarChart;
import io.pekkocic.tools.report.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The results of {@code cic compare}, as tables, JSON, CSV and a chart. */
final class ComparisonReport {
  private static final String SUMMARY = "Checkpoints per 1,000 messages";
  private static final String OFF_THE_SCALE = "chandy-lamport";

  private final List<Row> rows = new ArrayList<>();

  private record Row(Workload workload, Cost cost) {
    Map<String, Object> fields() {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("traffic", traffic(workload));
      fields.put("rates", workload.unequalRates() ? "unequal" : "equal");
      fields.put("processes", workload.processes());
      fields.put("messages", workload.messages());
      fields.put("protocol", cost.name());
      fields.put("basic", cost.basic());
      fields.put("forced", cost.forced());
      fields.put("total", cost.total());
      fields.put("forcedPerBasic", Table.rounded(cost.forcedPerBasic(), 3));
      fields.put("stampBytes", Table.rounded(cost.stampBytes(), 1));
      fields.put("controlMessages", cost.controlMessages());
      return fields;
    }
  }

  void add(Workload workload, List<Cost> costs) {
    costs.forEach(cost -> rows.add(new Row(workload, cost)));
  }

  void print(Output output) {
    if (output.isJson()) {
      rows.forEach(row -> output.json(row.fields()));
      return;
    }
    rows.stream()
        .collect(groupingBy(Row::workload, LinkedHashMap::new, toList()))
        .forEach(
            (workload, costs) -> {
              output.say("%s processes, %s\n".formatted(workload.processes(), pattern(workload)));
              output.table(details(costs));
              output.say("");
            });
    output.say(SUMMARY + (severalSizes() ? ", the mean for each number of processes\n" : "\n"));
    Table table = new Table(Stream.concat(Stream.of("Protocol"), categories()).toList());
    summary()
        .forEach(
            (name, means) ->
                table.row(
                    Stream.concat(
                            Stream.of(name),
                            means.values().stream().map(mean -> Table.rounded(mean, 0)))
                        .toArray()));
    output.table(table);
  }

  String toCsv() {
    Table table = new Table(List.copyOf(rows.get(0).fields().keySet()));
    rows.forEach(row -> table.row(row.fields().values().toArray()));
    return table.toCsv();
  }

  String toSvg() {
    BarChart chart = new BarChart(SUMMARY + ", basic and forced").highlight("lazy-pi");
    Map<String, Map<String, Double>> summary = summary();
    // Beside it, the others' bars would be too short to compare.
    var left =
        summary.getOrDefault(OFF_THE_SCALE, Map.of()).values().stream()
            .mapToLong(Math::round)
            .summaryStatistics();
    chart.note(
        String.format(
            Locale.ROOT,
            "Not drawn: %s, at %,d to %,d.",
            OFF_THE_SCALE,
            left.getMin(),
            left.getMax()));
    summary.remove(OFF_THE_SCALE);
    String unit = severalSizes() ? " processes" : "";
    summary.forEach(
        (name, means) -> means.forEach((at, mean) -> chart.add(at + unit, name, Math.rint(mean))));
    return chart.toSvg();
  }

  private static Table details(List<Row> rows) {
    Table table =
        new Table(
            "Protocol",
            "Basic",
            "Forced",
            "Total",
            "Forced/basic",
            "Stamp bytes",
            "Control messages");
    for (Row row : rows) {
      Cost cost = row.cost();
      table.row(
          cost.name(),
          cost.basic(),
          cost.forced(),
          cost.total(),
          cost.forcedPerBasic(),
          Table.rounded(cost.stampBytes(), 1),
          cost.controlMessages());
    }
    return table;
  }

  /** By protocol, and then by size if there are several, or else by traffic. */
  private Map<String, Map<String, Double>> summary() {
    boolean bySize = severalSizes();
    return rows.stream()
        .collect(
            groupingBy(
                row -> row.cost().name(),
                LinkedHashMap::new,
                groupingBy(
                    row -> bySize ? "" + row.workload().processes() : pattern(row.workload()),
                    LinkedHashMap::new,
                    averagingDouble(
                        row -> 1000.0 * row.cost().total() / row.workload().messages()))));
  }

  private Stream<String> categories() {
    return summary().values().iterator().next().keySet().stream();
  }

  private boolean severalSizes() {
    return rows.stream().map(row -> row.workload().processes()).distinct().count() > 1;
  }

  private static String pattern(Workload workload) {
    return traffic(workload) + (workload.unequalRates() ? ", unequal" : "");
  }

  private static String traffic(Workload workload) {
    return workload.traffic().name().toLowerCase(Locale.ROOT);
  }
}
