package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import io.pekkocic.tools.bench.workload.Load;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The workload {@code keyed} on Flink, in this JVM and on loopback alone. It is set up for speed:
 *
 * <ul>
 *   <li>Checkpoints are exactly-once and aligned, go to files at {@code pekko.cic.commit.interval},
 *       and two are kept, as two lines are.
 *   <li>State is on the heap, as the actors' is. RocksDB would serialize it at each record.
 *   <li>There is one source, and one task of keys for each core. They share a task manager, so no
 *       record crosses a socket. Flink's own back pressure bounds the records under way.
 *   <li>A record is a bare {@code long}. Objects are reused, Kryo is forbidden, and there are no
 *       watermarks.
 * </ul>
 *
 * <p>A setting under {@code flink} overrides Flink's own, as in {@code --set
 * flink.parallelism.default=1}.
 */
final class FlinkJob implements Job {
  private static final String LOOPBACK = "127.0.0.1";

  private final Load load;
  private final Path checkpoints;
  private final Configuration settings;
  private final MiniCluster cluster;
  private final JobID id = new JobID();
  private final FlinkMeter meter;
  private CompletableFuture<JobResult> ended = new CompletableFuture<>();

  FlinkJob(Load load, Config config, Path checkpoints) throws Exception {
    this.load = load;
    this.checkpoints = checkpoints;
    settings = settings(config, checkpoints, checkpoints.resolveSibling("flink"));
    meter = FlinkMeter.install(load.actors());
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(settings.get(CoreOptions.DEFAULT_PARALLELISM))
                .build());
    cluster.start();
  }

  private static Configuration settings(Config config, Path checkpoints, Path temporary) {
    long interval = config.getDuration("pekko.cic.commit.interval").toMillis();
    Map<String, String> settings = new HashMap<>();
    settings.put("execution.checkpointing.mode", "EXACTLY_ONCE");
    settings.put("execution.checkpointing.interval", interval + " ms");
    settings.put("execution.checkpointing.storage", "filesystem");
    settings.put("execution.checkpointing.dir", checkpoints.toUri().toString());
    settings.put("execution.checkpointing.num-retained", "2");
    settings.put(
        "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION");
    settings.put("state.backend.type", "hashmap");
    settings.put("parallelism.default", String.valueOf(Runtime.getRuntime().availableProcessors()));
    settings.put("pipeline.object-reuse", "true");
    settings.put("pipeline.generic-types", "false");
    // A failure must end the run, and not hide in its figures.
    settings.put("restart-strategy.type", "none");
    settings.put("io.tmp.dirs", temporary.toString());
    settings.put("web.tmpdir", temporary.toString());
    settings.put("rest.bind-port", "0");
    Stream.of(
            "jobmanager.bind-host",
            "jobmanager.rpc.address",
            "taskmanager.bind-host",
            "taskmanager.host",
            "rest.bind-address",
            "rest.address")
        .forEach(key -> settings.put(key, LOOPBACK));
    if (config.hasPath("flink")) {
      Config given = config.getConfig("flink");
      given.entrySet().forEach(it -> settings.put(it.getKey(), given.getString(it.getKey())));
    }
    return Configuration.fromMap(settings);
  }

  @Override
  public void start() throws IOException {
    submit(load.workMicros(), SavepointRestoreSettings.none());
    // A group of members also stores a first line before its run.
    Await.orFail("Flink stored no checkpoint", () -> running().hasCheckpoint());
  }

  @Override
  public Run.Recovery recover() throws IOException {
    long start = System.nanoTime();
    Optional<Path> newest = newestCheckpoint();
    if (newest.isPresent()) {
      submit(0, SavepointRestoreSettings.forPath(newest.get().toUri().toString()));
      Await.orFail("Flink did not reach every key", this::allHaveWorked);
    }
    double millis = (System.nanoTime() - start) / 1e6;
    return new Run.Recovery(millis, newest.isPresent() && meter.beganWithExactSums());
  }

  private Optional<Path> newestCheckpoint() throws IOException {
    try (Stream<Path> files = Files.walk(checkpoints)) {
      return files
          .filter(file -> file.endsWith("_metadata"))
          .map(file -> Objects.requireNonNull(file.getParent()))
          .max(Comparator.comparingLong(FlinkJob::checkpointNumber));
    }
  }

  private static long checkpointNumber(Path directory) {
    return Long.parseLong(directory.getFileName().toString().substring("chk-".length()));
  }

  private void submit(long workMicros, SavepointRestoreSettings restore) {
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
    FlinkSums.define(environment, load.actors(), workMicros);
    JobGraph graph = environment.getStreamGraph().getJobGraph();
    graph.setJobID(id);
    graph.setSavepointRestoreSettings(restore);
    cluster.submitJob(graph).join();
    ended = cluster.requestJobResult(id);
  }

  /** Returns the meter, unless the job has failed. */
  private FlinkMeter running() {
    if (ended.isDone()) {
      throw new IllegalStateException(
          "Flink's job has ended: "
              + ended.join().getSerializedThrowable().map(Object::toString).orElse("no failure"));
    }
    return meter;
  }

  @Override
  public boolean allHaveWorked() {
    return running().hasSeenAllKeys();
  }

  @Override
  public long handled() {
    return running().handled();
  }

  @Override
  public Histogram takeLatencies() {
    return meter.takeLatencies();
  }

  @Override
  public Stored stored() {
    CheckpointStatsSnapshot statistics =
        Objects.requireNonNull(
            cluster.getArchivedExecutionGraph(id).join().getCheckpointStatsSnapshot());
    return new Stored(
        statistics.getCounts().getNumberOfCompletedCheckpoints(),
        0,
        0,
        statistics.getSummaryStats().getCheckpointedSize().getSum());
  }

  @Override
  public Duration lineAge() {
    return running().checkpointAge();
  }
}
