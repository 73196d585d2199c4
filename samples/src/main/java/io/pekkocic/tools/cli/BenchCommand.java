package io.pekkocic.tools.cli;

import io.pekkocic.tools.bench.Bench;
import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Result;
import io.pekkocic.tools.bench.SavedResults;
import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.Workspace;
import io.pekkocic.tools.bench.cluster.ClusterBench;
import io.pekkocic.tools.bench.cluster.ClusterLoad;
import io.pekkocic.tools.bench.cluster.ClusterWorkload;
import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Workload;
import io.pekkocic.tools.report.ProgressBar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    description = "Measure a workload on plain Pekko, under protocols, and on Pekko's persistence.",
    footer = {
      "",
      "Each run has a fresh JVM with a 2 GB heap and a dispatcher thread for each core, and the variants take turns. Stores go to a"
          + " temporary directory: JAVA_OPTS=-Djava.io.tmpdir=DIR chooses the disk."
    })
final class BenchCommand implements Callable<Integer> {
  private static final int SOAK_SAMPLES = 20;
  private static final Set<String> OPTIONS_WITH_FROM =
      Set.of("--from", "--variants", "--actors", "--work-micros", "--svg", "--json");

  @Parameters(
      arity = "1..*",
      paramLabel = "WORKLOAD",
      showDefaultValue = Visibility.NEVER,
      description =
          "bank, ping-pong, ring, pipeline, star, large-state, replies, idle, keyed or straggler. Or wire, for the bytes between two nodes. With --nodes: bank, straggler or start.")
  private List<String> workloads = new ArrayList<>();

  @Option(
      names = "--variants",
      split = ",",
      paramLabel = "V",
      description =
          "plain, a protocol's name, event-sourced, durable-state or, for keyed, flink. With member: before its name, a protocol runs under Checkpointed.member and not Checkpointed.actor.")
  private List<String> variantNames = List.of("plain", "lazy-pi");

  @Option(
      names = "--actors",
      split = ",",
      paramLabel = "N",
      showDefaultValue = Visibility.NEVER,
      description =
          "Sizes of the group, if not the workload's own. In replies, each has a client. In keyed they are keys, and in straggler the accounts of each bank.")
  private List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--nodes",
      paramLabel = "N",
      showDefaultValue = Visibility.NEVER,
      description =
          "Shard the actors over so many JVMs on loopback, which share PostgreSQL. The variant plain is then Cluster Sharding alone.")
  private @Nullable Integer nodes;

  @Option(names = "--work-micros", paramLabel = "W", description = "Busy time for each message.")
  private long workMicros;

  @Option(names = "--seconds", paramLabel = "S", description = "Length of each timed run.")
  private double seconds = 3;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      showDefaultValue = Visibility.NEVER,
      description = "Untimed seconds before each run: 5, or 30 with --nodes.")
  private @Nullable Double warmUp;

  @Option(
      names = "--repeats",
      paramLabel = "R",
      showDefaultValue = Visibility.NEVER,
      description = "Runs of each variant: 3, or 1 in a soak.")
  private @Nullable Integer repeats;

  @Option(names = "--no-recovery", description = "Do not time a recovery after each run.")
  private boolean noRecovery;

  @Option(names = "--no-bytes", description = "With --nodes, leave out the run that counts bytes.")
  private boolean noBytes;

  @Option(names = "--soak", description = "Show heap and store size over the time of a run.")
  private boolean soak;

  @Option(names = "--postgres", description = "Store lines in PostgreSQL, as replies always does.")
  private boolean postgres;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      showDefaultValue = Visibility.NEVER,
      description = "A setting for the actor systems.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      showDefaultValue = Visibility.NEVER,
      description = "An option for each run's JVM, such as a larger heap.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--profile",
      paramLabel = "DIR",
      description =
          "Record each timed run with Java Flight Recorder, and sum up its time and allocation as text.")
  private @Nullable Path profiles;

  @Option(
      names = "--svg",
      paramLabel = "OUT",
      description =
          "Draw the results as a chart. With several sizes, it shows speed and line age against size.")
  private @Nullable Path svg;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      showDefaultValue = Visibility.NEVER,
      description =
          "Measure nothing, and show results that --json gave. The workloads and --work-micros choose among them, as do --variants and --actors if given.")
  private List<Path> saved = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    List<Variant> variants = variantNames.stream().distinct().map(Variant::new).toList();
    if (variants.isEmpty()) {
      throw new RefusalException("--variants needs a name, such as plain or lazy-pi.");
    }
    if (!saved.isEmpty()) {
      return report(new BenchReport(savedResults(), null));
    }
    Method method = method();
    if (nodes != null) {
      return runOnNodes(nodes, variants, method);
    }
    if (workloads.contains(ClusterWorkload.START.toString())) {
      throw new RefusalException("start is for a cluster. Add --nodes 3.");
    }
    if (workloads.contains(WireBench.NAME)) {
      if (workloads.size() > 1
          || svg != null
          || profiles != null
          || soak
          || postgres
          || repeats != null
          || workMicros != 0
          || !jvmOptions.isEmpty()) {
        throw new RefusalException(
            "wire runs alone, and takes only --variants, --actors, --seconds, --warm-up and --set.");
      }
      return WireBench.run(variants, sizes, method, output);
    }
    List<Load> loads = loads();
    variants.forEach(variant -> variant.checkRunsAny(loads.stream().map(Load::workload).toList()));
    createProfileDirectory();
    List<Result> results = new ArrayList<>();
    long runs =
        method.repeats() * loads.stream().mapToLong(load -> able(variants, load).size()).sum();
    try (Workspace workspace = new Workspace();
        ProgressBar progress = output.progress("Measuring", runs)) {
      Bench bench = new Bench(method, workspace);
      for (Load load : loads) {
        results.addAll(bench.measure(load, able(variants, load), progress::step));
      }
    }
    return report(new BenchReport(results, method));
  }

  private int runOnNodes(int nodes, List<Variant> variants, Method method) throws IOException {
    if (soak || svg != null) {
      throw new RefusalException("--soak and --svg are for one JVM. Leave them out, or --nodes.");
    }
    variants.forEach(ClusterBench::check);
    List<ClusterLoad> loads = new ArrayList<>();
    for (String name : workloads) {
      ClusterWorkload workload = ClusterWorkload.named(name);
      if (profiles != null && workload != ClusterWorkload.BANK) {
        throw new RefusalException("With --nodes, --profile is for bank. Leave out " + name + ".");
      }
      for (int actors : sizes.isEmpty() ? workload.usualSizes() : sizes) {
        loads.add(new ClusterLoad(workload, nodes, actors, workMicros));
      }
    }
    createProfileDirectory();
    return NodesBench.run(loads.stream().distinct().toList(), variants, method, !noBytes, output);
  }

  private void createProfileDirectory() throws IOException {
    if (profiles != null) {
      Files.createDirectories(profiles);
    }
  }

  private static List<Variant> able(List<Variant> variants, Load load) {
    return variants.stream().filter(variant -> variant.runs(load.workload())).toList();
  }

  private List<Result> savedResults() throws IOException {
    ParseResult given = command.commandLine().getParseResult();
    for (OptionSpec option : given.matchedOptions()) {
      if (!OPTIONS_WITH_FROM.contains(option.longestName())) {
        throw new RefusalException(
            "--from measures nothing, so leave out " + option.longestName() + ".");
      }
    }
    List<Result> all = SavedResults.read(saved);
    List<Result> chosen = new ArrayList<>();
    for (Workload workload : workloads.stream().distinct().map(Workload::named).toList()) {
      List<Result> found =
          all.stream()
              .filter(it -> it.workload().equals(workload.toString()))
              .filter(it -> it.workMicros() == workMicros)
              .filter(it -> sizes.isEmpty() || sizes.contains(it.actors()))
              .filter(
                  it ->
                      !given.hasMatchedOption("--variants") || variantNames.contains(it.variant()))
              .sorted(Comparator.comparingInt(Result::actors))
              .toList();
      if (found.isEmpty()) {
        throw new RefusalException(
            "The files hold no result of "
                + workload
                + " that fits --variants, --actors and --work-micros. Measure it, or leave it out.");
      }
      chosen.addAll(found);
    }
    return chosen;
  }

  private int report(BenchReport report) throws IOException {
    report.print(output);
    if (svg != null) {
      output.write(svg, report.toSvg());
    }
    return report.hasLostMoney() ? ExitStatus.FINDING : ExitStatus.SUCCESS;
  }

  private List<Load> loads() {
    List<Load> loads = new ArrayList<>();
    for (String name : workloads) {
      Workload workload = Workload.named(name);
      for (int actors : sizes.isEmpty() ? List.of(workload.usualActors()) : sizes) {
        loads.add(new Load(workload, actors, workMicros));
      }
    }
    return loads;
  }

  private Method method() {
    return new Method(
        seconds,
        Objects.requireNonNullElse(warmUp, nodes == null ? 5.0 : 30.0),
        Objects.requireNonNullElse(repeats, soak ? 1 : 3),
        soak ? SOAK_SAMPLES : 1,
        !noRecovery,
        postgres,
        settings,
        jvmOptions,
        profiles == null ? null : profiles.toString());
  }
}
