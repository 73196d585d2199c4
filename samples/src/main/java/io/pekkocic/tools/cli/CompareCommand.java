package io.pekkocic.tools.cli;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.testkit.internal.comparison.Comparison;
import io.pekkocic.testkit.internal.comparison.Pace;
import io.pekkocic.testkit.internal.comparison.Traffic;
import io.pekkocic.testkit.internal.comparison.Workload;
import io.pekkocic.tools.report.ProgressBar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Run all protocols over the same simulated traffic, and count what they spend.",
    footer = {
      "",
      "The last three rows are yardsticks. all-knowing sees the whole history, and forces a"
          + " checkpoint only where a delivery would close a Z-cycle. chandy-lamport and koo-toueg"
          + " coordinate a line for each basic checkpoint."
    })
final class CompareCommand implements Callable<Integer> {

  enum Rates {
    EQUAL,
    UNEQUAL
  }

  @Option(
      names = "--protocols",
      split = ",",
      paramLabel = "P",
      showDefaultValue = Visibility.NEVER,
      completionCandidates = ProtocolFinder.Names.class,
      description = "All, or some of " + ProtocolFinder.CHOICES)
  private List<String> protocolNames = new ArrayList<>();

  @Option(names = "--traffic", split = ",", paramLabel = "T", description = "Who sends to whom.")
  private List<Traffic> traffics = List.of(Traffic.values());

  @Option(names = "--processes", split = ",", paramLabel = "N", description = "Sizes of the group.")
  private List<Integer> sizes = List.of(4, 16, 64, 256);

  @Option(
      names = "--rates",
      split = ",",
      paramLabel = "R",
      description = "With unequal rates, the first process checkpoints ten times as often.")
  private List<Rates> rates = List.of(Rates.values());

  @Option(names = "--messages", paramLabel = "M", description = "Messages in each run.")
  private int messages = 50_000;

  @Option(
      names = "--backlog",
      paramLabel = "B",
      description = "Messages in transit for each process, on average.")
  private int backlog = 8;

  @Option(
      names = "--period",
      paramLabel = "E",
      description = "A process's sends and receives for each basic checkpoint.")
  private int period = 40;

  @Option(
      names = "--pace",
      paramLabel = "PACE",
      description =
          "When basic checkpoints come: at random, periodic, or restarting, where a forced"
              + " checkpoint replaces the next basic one.")
  private Pace pace = Pace.RANDOM;

  @Option(
      names = "--postpone",
      description =
          "Put off a basic checkpoint that would raise the protocol's clock, by up to half a period, in case a forced one replaces it.")
  private boolean postpone;

  @Option(names = "--seed", paramLabel = "S", description = "Decides the traffic.")
  private long seed = 1;

  @Option(names = "--csv", paramLabel = "OUT", description = "Write every result as CSV.")
  private @Nullable Path csv;

  @Option(names = "--svg", paramLabel = "OUT", description = "Draw the summary as a chart.")
  private @Nullable Path svg;

  @Mixin private final ProtocolFinder finder = new ProtocolFinder();
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    List<ProtocolType> protocols = protocols();
    List<Workload> workloads = workloads();
    ComparisonReport report = new ComparisonReport();
    try (ProgressBar progress = output.progress("Comparing", workloads.size())) {
      for (Workload workload : workloads) {
        report.add(workload, Comparison.run(workload, protocols));
        progress.step();
      }
    }
    report.print(output);
    if (csv != null) {
      output.write(csv, report.toCsv());
    }
    if (svg != null) {
      output.write(svg, report.toSvg());
    }
    return ExitStatus.SUCCESS;
  }

  private List<ProtocolType> protocols() throws IOException {
    List<ProtocolType> protocols = new ArrayList<>();
    for (String name : protocolNames) {
      protocols.add(finder.named(name));
    }
    return protocols.isEmpty() ? Protocols.all() : protocols;
  }

  private List<Workload> workloads() {
    List<Workload> workloads = new ArrayList<>();
    for (int size : sizes) {
      for (Traffic traffic : traffics) {
        for (Rates rate : rates) {
          boolean unequal = rate == Rates.UNEQUAL;
          workloads.add(
              new Workload(
                  traffic, size, messages, backlog, pace, period, unequal, postpone, seed));
        }
      }
    }
    return workloads;
  }
}
