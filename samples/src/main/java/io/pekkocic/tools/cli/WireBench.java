package io.pekkocic.tools.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.report.ProgressBar;
import io.pekkocic.tools.report.Table;
import io.pekkocic.tools.traffic.Traffic;
import io.pekkocic.tools.traffic.TrafficMeter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code cic bench wire}, which counts bytes and so shares little with the timed workloads. */
final class WireBench {
  static final String NAME = "wire";

  private static final int USUAL_ACTORS = 64;

  record Row(int actors, @JsonUnwrapped Traffic traffic, @Nullable Double bytesOfPlain) {}

  private WireBench() {}

  static int run(List<Variant> variants, List<Integer> sizes, Method method, Output output)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    for (int actors : sizes.isEmpty() ? List.of(USUAL_ACTORS) : sizes) {
      List<Traffic> results =
          measure(
              variants.stream().map(it -> new TrafficMeter(it, actors, method)).toList(), output);
      results.forEach(traffic -> rows.add(new Row(actors, traffic, ofPlain(traffic, results))));
    }
    Table table =
        new Table("actors", "in flight", "variant", "bytes/message", "of plain", "messages/s");
    for (Row row : rows) {
      output.json(row);
      Traffic traffic = row.traffic();
      table.row(
          row.actors(),
          traffic.inFlight(),
          traffic.variant(),
          Table.rounded(traffic.bytesPerMessage(), 1),
          row.bytesOfPlain() == null ? "" : row.bytesOfPlain(),
          Math.round(traffic.messagesPerSecond()));
    }
    output.table(table);
    output.say("Each message has 100 bytes. All TCP payload between the two nodes is counted.");
    return ExitStatus.SUCCESS;
  }

  private static List<Traffic> measure(List<TrafficMeter> meters, Output output)
      throws IOException {
    List<Traffic> results = new ArrayList<>();
    try (ProgressBar progress = output.progress("Measuring", meters.size())) {
      for (TrafficMeter meter : meters) {
        results.addAll(meter.measure());
        progress.step();
      }
    }
    results.sort(Comparator.comparingInt(Traffic::inFlight));
    return results;
  }

  private static @Nullable Double ofPlain(Traffic traffic, List<Traffic> all) {
    return all.stream()
        .filter(other -> other.variant().equals(Variant.PLAIN.name()))
        .filter(plain -> plain.inFlight() == traffic.inFlight())
        .findFirst()
        .map(plain -> traffic.bytesPerMessage() / plain.bytesPerMessage())
        .orElse(null);
  }
}
