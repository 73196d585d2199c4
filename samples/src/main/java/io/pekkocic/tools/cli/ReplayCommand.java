package io.pekkocic.tools.cli;

import static java.util.stream.Collectors.joining;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.diagram.Diagram;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.simulation.Simulator;
import io.pekkocic.tools.report.ProgressBar;
import io.pekkocic.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Run scenario files under a protocol, and find useless checkpoints.",
    footer = {
      "",
      "A scenario has one event a line: 'P1 send m1 P2', 'P2 receive m1' or 'P2 checkpoint'."
          + " The exit status is 1 if a checkpoint is useless."
    })
final class ReplayCommand implements Callable<Integer> {
  private static final int MOST_LISTED = 20;

  @Parameters(
      paramLabel = "FILE",
      showDefaultValue = Visibility.NEVER,
      arity = "1..*",
      description = "Scenario files, each of at most 64 MiB and 10,000 processes.")
  private List<Path> files = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Option(
      names = "--protocol",
      required = true,
      paramLabel = "P",
      completionCandidates = ProtocolFinder.Names.class,
      description = ProtocolFinder.CHOICES)
  private String protocolName;

  @Mixin private final ProtocolFinder protocols = new ProtocolFinder();
  @Mixin private final DiagramFiles diagrams = new DiagramFiles();
  @Mixin private final Output output = new Output();

  record Result(
      String scenario,
      String protocol,
      List<String> forcedBefore,
      Map<String, List<Long>> timestamps,
      List<String> useless,
      boolean zConsistent) {

    static Result of(String scenario, ProtocolType protocol, History history) {
      Map<String, List<Long>> timestamps = new LinkedHashMap<>();
      for (String process : history.processes()) {
        timestamps.put(
            process, history.checkpointsOf(process).stream().map(Checkpoint::timestamp).toList());
      }
      Checker checker = Checker.of(history);
      return new Result(
          scenario,
          protocol.name(),
          history.forcingMessages().stream().map(Message::label).toList(),
          timestamps,
          checker.uselessCheckpoints().stream().map(Checkpoint::toString).toList(),
          checker.isZConsistent());
    }
  }

  @Override
  public Integer call() throws IOException {
    ProtocolType protocol = protocols.named(protocolName);
    diagrams.checkAgainst(files);
    // All files are read before any result is printed, so a refusal never follows half an answer.
    List<DiagramFiles.Run> runs = new ArrayList<>();
    List<Result> results = new ArrayList<>();
    try (ProgressBar progress = output.progress("Replaying", files.size())) {
      for (Path file : files) {
        History history = Simulator.run(Scenario.read(file), protocol);
        String name = file.getFileName().toString().replaceFirst("\\.cic$", "");
        runs.add(new DiagramFiles.Run(name + " under " + protocol, history));
        results.add(Result.of(name, protocol, history));
        progress.step();
      }
    }
    diagrams.write(runs, output);
    for (int i = 0; i < runs.size(); i++) {
      output.json(results.get(i));
      if (!output.isJson()) {
        output.say((i == 0 ? "" : "\n") + runs.get(i).title() + "\n");
        tell(results.get(i), runs.get(i).history());
      }
    }
    boolean useless = results.stream().anyMatch(result -> !result.useless().isEmpty());
    return useless ? ExitStatus.FINDING : ExitStatus.SUCCESS;
  }

  private void tell(Result result, History history) {
    Table table = new Table("Process", "Timestamps of its checkpoints (* forced)");
    for (String process : history.processes()) {
      table.row(
          process,
          listed(
              history.checkpointsOf(process).stream()
                  .map(c -> c.timestamp() + (c.kind() == Checkpoint.Kind.FORCED ? "*" : ""))
                  .toList()));
    }
    output.table(table);
    output.say("");
    output.say("Forced before:  " + listed(result.forcedBefore()));
    output.say("Z-consistent:   " + (result.zConsistent() ? "yes" : "no"));
    output.say("Useless:        " + listed(result.useless()));
    if (!result.useless().isEmpty()) {
      output.say("\n" + Diagram.of(history).explanation());
    }
  }

  private static String listed(List<String> items) {
    int more = items.size() - MOST_LISTED;
    return items.isEmpty()
        ? "none"
        : items.stream()
            .limit(MOST_LISTED)
            .collect(joining(" ", "", more > 0 ? " and " + more + " more" : ""));
  }
}
