package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Workload;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Measures variants against each other. It owns a temporary directory, and perhaps a database. */
public final class Bench implements AutoCloseable {
  private final Method method;
  private final Path directory;
  private final Thread onInterrupt = new Thread(this::cleanUpAfterInterrupt, "bench-clean-up");
  private @Nullable LocalPostgres postgres;

  /** Prepares to measure. */
  public Bench(Method method) throws IOException {
    this.method = method;
    directory = Files.createTempDirectory("cic-bench");
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  /**
   * Returns a result for each variant, in order. They take turns, so that a slow spell of the
   * machine falls on all alike.
   *
   * @param afterRun called after each timed run
   */
  public List<Result> measure(Load load, List<Variant> variants, Runnable afterRun)
      throws IOException {
    Map<Variant, List<Run>> runs = new HashMap<>();
    Map<Variant, List<Run>> controls = new HashMap<>();
    Map<Variant, List<Run.Recovery>> recoveries = new HashMap<>();
    for (int repeat = 0; repeat < method.repeats(); repeat++) {
      for (Variant variant : variants) {
        Storage storage = storage(load, variant);
        if (load.workload() == Workload.STRAGGLER) {
          controls
              .computeIfAbsent(variant, first -> new ArrayList<>())
              .add(
                  TrialJvm.run(
                      new Trial(load, variant, method, storage, /* control= */ true, null)));
          storage.clear();
        }
        String profile = method.profile(load, variant, String.valueOf(repeat + 1));
        Trial trial = new Trial(load, variant, method, storage, /* control= */ false, profile);
        runs.computeIfAbsent(variant, first -> new ArrayList<>()).add(TrialJvm.run(trial));
        if (method.recovery() && !variant.equals(Variant.PLAIN)) {
          recoveries
              .computeIfAbsent(variant, first -> new ArrayList<>())
              .add(TrialJvm.recover(trial));
        }
        storage.clear();
        afterRun.run();
      }
    }
    List<Run> plain = runs.getOrDefault(Variant.PLAIN, List.of());
    return variants.stream()
        .map(
            variant ->
                Result.of(
                    load,
                    variant,
                    runs.getOrDefault(variant, List.of()),
                    recoveries.getOrDefault(variant, List.of()),
                    plain,
                    controls.getOrDefault(variant, List.of())))
        .toList();
  }

  private synchronized Storage storage(Load load, Variant variant) throws IOException {
    String files = directory.resolve("lines").toString();
    boolean linesInPostgres = method.postgres() || load.workload() == Workload.REPLIES;
    boolean protocol = variant.kind() == Variant.Kind.PROTOCOL;
    if (!(variant.storesEachMessage() || (protocol && linesInPostgres))) {
      return new Storage(files, null);
    }
    if (postgres == null) {
      postgres = LocalPostgres.start(directory.resolve("postgres"));
    }
    return new Storage(files, postgres.url());
  }

  @Override
  public void close() throws IOException {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running, and finds nothing left to do.
    }
  }

  private synchronized void cleanUp() throws IOException {
    if (postgres != null) {
      postgres.close();
      postgres = null;
      // On an interrupt, the server's own hook may be stopping it at this moment.
      Path running = directory.resolve("postgres").resolve("postmaster.pid");
      Await.within(Duration.ofSeconds(10), () -> !Files.exists(running));
    }
    Storage.delete(directory);
  }

  private void cleanUpAfterInterrupt() {
    TrialJvm.stopRunning();
    try {
      cleanUp();
    } catch (IOException e) {
      System.err.println("Cannot remove " + directory + ": " + e.getMessage());
    }
  }
}
