package io.pekkocic.tools.bench.cluster;

import io.pekkocic.protocol.Protocols;
import io.pekkocic.tools.bench.Await;
import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Storage;
import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.Workspace;
import io.pekkocic.tools.bench.cluster.Task.Step;
import io.pekkocic.tools.bench.cluster.TimedClient.Latencies;
import io.pekkocic.tools.process.Pause;
import io.pekkocic.tools.report.ProgressBar;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures variants against each other in a cluster, each run on fresh JVMs. */
public final class ClusterBench {
  private static final int FILLED_AT_ONCE = 50_000;

  private final List<Variant> variants;
  private final Method method;
  private final Storage storage;
  private final ProgressBar progress;

  private interface Trial<R> {
    R run(Variant variant, int repeat) throws IOException;
  }

  /** Starts the workspace's database. The bar takes as many steps as {@link #steps} says. */
  public ClusterBench(
      List<Variant> variants, Method method, Workspace workspace, ProgressBar progress)
      throws IOException {
    this.variants = variants;
    this.method = method;
    this.progress = progress;
    storage = workspace.database();
  }

  /** Refuses a variant that is neither plain sharding nor a protocol. */
  public static void check(Variant variant) {
    if (!variant.equals(Variant.PLAIN)
        && Protocols.all().stream().noneMatch(protocol -> protocol.name().equals(variant.name()))) {
      throw new IllegalArgumentException(
          "--nodes compares plain with protocols. Leave out " + variant.name() + ".");
    }
  }

  /** Returns how many steps of progress one variant takes under this load. */
  public static int steps(ClusterLoad load, Method method, boolean bytes) {
    return method.repeats()
        + switch (load.workload()) {
          case BANK -> bytes ? 1 : 0;
          case STRAGGLER -> 0;
          case START -> (load.actors() + FILLED_AT_ONCE - 1) / FILLED_AT_ONCE;
        };
  }

  /** Measures {@code bank}. Relays cost time, so bytes are counted in a run of their own. */
  public List<BankResult> bank(ClusterLoad load, boolean bytes) throws IOException {
    var runs = inTurns(method.repeats(), (variant, repeat) -> timeBank(load, variant, repeat));
    var counted = inTurns(bytes ? 1 : 0, (variant, repeat) -> countBytes(load, variant));
    return variants.stream().map(variant -> BankResult.of(load, variant, runs, counted)).toList();
  }

  private BankResult.Timed timeBank(ClusterLoad load, Variant variant, int repeat)
      throws IOException {
    try (Nodes nodes = new Nodes(load, variant, method, storage)) {
      nodes.form(method.profile("bank", load.actors(), variant, repeat));
      warmUpBank(nodes);
      List<Node.Measured> parts = nodes.all(Step.MEASURE, Node.Measured.class);
      nodes.all(Step.STOP_PAYMENTS);
      return new BankResult.Timed(parts, nodes.client(Task.of(Step.CHECK)) == 1);
    }
  }

  private BankResult.Counted countBytes(ClusterLoad load, Variant variant) throws IOException {
    try (Nodes nodes = new Nodes(load, variant, method, storage)) {
      nodes.formBehindRelays();
      warmUpBank(nodes);
      long start = System.nanoTime();
      long wireBefore = nodes.wireBytes();
      long[] storeBefore = nodes.storeBytes();
      List<Node.Measured> parts = nodes.all(Step.MEASURE, Node.Measured.class);
      long wire = nodes.wireBytes() - wireBefore;
      long[] store = nodes.storeBytes();
      double seconds = (System.nanoTime() - start) / 1e9;
      return new BankResult.Counted(
          parts,
          wire / seconds,
          IntStream.range(0, store.length)
              .mapToObj(node -> Math.round((store[node] - storeBefore[node]) / seconds))
              .toList());
    }
  }

  private void warmUpBank(Nodes nodes) throws IOException {
    nodes.all(Step.HOST);
    nodes.client(Task.of(Step.START_PAYMENTS));
    Await.within(Duration.ofNanos((long) (method.warmUpSeconds() * 1e9)), () -> false);
  }

  /** Measures {@code straggler}. */
  public List<StragglerResult> straggler(ClusterLoad load) throws IOException {
    var runs = inTurns(method.repeats(), (variant, repeat) -> timeReplies(load, variant));
    List<StragglerResult> results = new ArrayList<>();
    runs.forEach((variant, own) -> results.add(StragglerResult.of(load, variant, own)));
    return results;
  }

  /** The blocked entity comes first, so that code that is still cold counts against it. */
  private StragglerResult.Timed timeReplies(ClusterLoad load, Variant variant) throws IOException {
    try (Nodes nodes = new Nodes(load, variant, method, storage)) {
      nodes.form(null);
      nodes.all(Step.HOST);
      nodes.client(Task.of(Step.WARM_UP), Latencies.class);
      nodes.all(Step.BLOCK);
      Latencies blocked = nodes.client(Task.of(Step.ASK), Latencies.class);
      long blocks = nodes.all(Step.UNBLOCK);
      nodes.client(Task.of(Step.SETTLE));
      Latencies well = nodes.client(Task.of(Step.ASK), Latencies.class);
      Pause pause = nodes.pauseLast();
      try (pause) {
        Latencies unreachable = nodes.client(Task.of(Step.ASK_PAST_DETECTION), Latencies.class);
        return new StragglerResult.Timed(well, blocked, unreachable, blocks);
      }
    }
  }

  /** Measures {@code start} at each of these sizes, and sets them against the smallest. */
  public List<StartResult> start(List<ClusterLoad> loads) throws IOException {
    List<StartResult> results = new ArrayList<>();
    for (Variant variant : variants) {
      Map<ClusterLoad, List<StartResult.Timed>> runs = new LinkedHashMap<>();
      for (ClusterLoad load : loads) {
        fill(load, variant);
        List<StartResult.Timed> starts = new ArrayList<>();
        for (int repeat = 0; repeat < method.repeats(); repeat++) {
          starts.add(timeStart(load, variant));
          progress.step();
        }
        runs.put(load, starts);
        storage.clear();
      }
      loads.forEach(load -> results.add(StartResult.of(load, variant, runs)));
    }
    return results;
  }

  private void fill(ClusterLoad load, Variant variant) throws IOException {
    boolean stores = !variant.equals(Variant.PLAIN);
    try (Nodes nodes = new Nodes(load, variant, method, storage)) {
      if (stores) {
        nodes.form(null);
        nodes.all(Step.HOST);
      }
      for (int first = 0; first < load.actors(); first += FILLED_AT_ONCE) {
        if (stores) {
          nodes.client(new Task(Step.FILL, first, Math.min(load.actors(), first + FILLED_AT_ONCE)));
        }
        progress.step();
      }
    }
  }

  private StartResult.Timed timeStart(ClusterLoad load, Variant variant) throws IOException {
    int account = load.actors() / 2;
    long bytes = storage.bytes();
    long launched = System.nanoTime();
    try (Nodes nodes = new Nodes(load, variant, method, storage)) {
      nodes.form(null);
      long formed = System.nanoTime();
      nodes.all(Step.HOST);
      long balance = nodes.client(new Task(Step.READ, account, account + 1));
      long served = System.nanoTime();
      return new StartResult.Timed(
          (served - formed) / 1e6,
          (served - launched) / 1e6,
          bytes,
          balance == Teller.deposit(account));
    }
  }

  /** Variants take turns, so that a slow spell of the machine falls on all alike. */
  private <R> Map<Variant, List<R>> inTurns(int repeats, Trial<R> trial) throws IOException {
    Map<Variant, List<R>> runs = new LinkedHashMap<>();
    for (int repeat = 1; repeat <= repeats; repeat++) {
      for (Variant variant : variants) {
        runs.computeIfAbsent(variant, first -> new ArrayList<>()).add(trial.run(variant, repeat));
        storage.clear();
        progress.step();
      }
    }
    return runs;
  }
}
