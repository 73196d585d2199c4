package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Measures variants against each other, each run in one fresh JVM. */
public final class Bench {
  private final Method method;
  private final Workspace workspace;

  /** Prepares to measure. */
  public Bench(Method method, Workspace workspace) {
    this.method = method;
    this.workspace = workspace;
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
        String profile =
            method.profile(load.workload().toString(), load.actors(), variant, repeat + 1);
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

  private Storage storage(Load load, Variant variant) throws IOException {
    boolean linesInPostgres = method.postgres() || load.workload() == Workload.REPLIES;
    boolean protocol = variant.kind() == Variant.Kind.PROTOCOL;
    return variant.storesEachMessage() || (protocol && linesInPostgres)
        ? workspace.database()
        : workspace.files();
  }
}
