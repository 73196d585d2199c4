package io.pekkocic.tools.cli;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.simulation.Bounds;
import io.pekkocic.testkit.simulation.Exploration;
import io.pekkocic.testkit.simulation.Explorer;
import io.pekkocic.testkit.simulation.Simulator;
import io.pekkocic.tools.report.ProgressBar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explore",
    description = "Try every small run of a protocol, in search of a useless checkpoint.",
    footer = {
      "",
      "Bounds of 3, 5 and 2 take seconds. Each further message takes about 20 times as long, so use"
          + " --random for much larger ones. The exit status is 1 if a counterexample is found."
    })
final class ExploreCommand implements Callable<Integer> {
  private static final int PROGRESS_STEPS = 1000;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Option(
      names = "--protocol",
      required = true,
      paramLabel = "P",
      completionCandidates = ProtocolFinder.Names.class,
      description = ProtocolFinder.CHOICES)
  private String protocolName;

  @Option(names = "--processes", paramLabel = "N", description = "How many processes take part.")
  private int processes = 3;

  @Option(names = "--messages", paramLabel = "M", description = "The most messages in a run.")
  private int messages = 5;

  @Option(names = "--checkpoints", paramLabel = "K", description = "The most basic checkpoints.")
  private int checkpoints = 2;

  @Option(
      names = "--random",
      paramLabel = "RUNS",
      description = "Try this many random runs instead of all, and shrink what is found.")
  private @Nullable Integer randomRuns;

  @Option(names = "--seed", paramLabel = "S", description = "Decides the random runs.")
  private long seed = 1;

  @Option(names = "--out", paramLabel = "FILE", description = "Save the counterexample here.")
  private @Nullable Path out;

  @Mixin private final ProtocolFinder protocols = new ProtocolFinder();
  @Mixin private final DiagramFiles diagrams = new DiagramFiles();
  @Mixin private final Output output = new Output();

  record Result(
      String protocol, boolean exhaustive, long states, @Nullable String counterexample) {}

  @Override
  public Integer call() throws IOException {
    ProtocolType protocol = protocols.named(protocolName);
    Exploration exploration = explore(protocol);
    Scenario found = exploration.counterexample().orElse(null);
    String text = found == null ? null : found.toString();
    output.json(new Result(protocol.name(), randomRuns == null, exploration.states(), text));
    output.say(verdict(protocol, exploration));
    if (found == null) {
      return ExitStatus.SUCCESS;
    }
    var run =
        new DiagramFiles.Run("A counterexample to " + protocol, Simulator.run(found, protocol));
    if (!output.isJson()) {
      output.say("\n" + found + "\n" + run.diagram().explanation());
    }
    if (out != null) {
      output.write(out, found.toString());
    }
    diagrams.write(List.of(run), output);
    return ExitStatus.FINDING;
  }

  private Exploration explore(ProtocolType protocol) {
    try (ProgressBar bar = output.progress("Exploring " + protocol, PROGRESS_STEPS)) {
      Explorer explorer =
          Explorer.of(protocol, new Bounds(processes, messages, checkpoints))
              .withProgress(done -> bar.update((long) (done * PROGRESS_STEPS)));
      return randomRuns == null ? explorer.exhaust() : explorer.sample(randomRuns, seed);
    }
  }

  private String verdict(ProtocolType protocol, Exploration exploration) {
    String checked = String.format(Locale.ROOT, "Checked %,d states. ", exploration.states());
    if (exploration.counterexample().isPresent()) {
      return checked
          + "Under %s, this %s run leaves a useless checkpoint."
              .formatted(protocol, randomRuns == null ? "smallest" : "shrunk");
    }
    return checked
        + (randomRuns == null
            ? "Under %s, no run within these bounds leaves a useless checkpoint."
                .formatted(protocol)
            : "Under %s, no random run left a useless checkpoint. That is no proof."
                .formatted(protocol));
  }
}
