package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Networks;
import io.pekkocic.tools.bench.workload.Workload;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One variant under one load, as the JVM that runs it sees it. It never shuts down cleanly.
 *
 * @param control whether this is the run of {@code straggler} in which nothing blocks
 * @param profile as for {@link Profile}
 */
record Trial(
    Load load,
    Variant variant,
    Method method,
    Storage storage,
    boolean control,
    @Nullable String profile) {

  /** Warms up, and measures. */
  Run run() throws IOException {
    Profile recorder = new Profile(profile);
    Job job = job();
    job.start();
    if (method.warmUpSeconds() > 0) {
      Await.orFail("The actors did not all get a message", job::allHaveWorked);
      new GreatestAge().watch(job::lineAge, System.nanoTime() + nanos(method.warmUpSeconds()));
    }

    recorder.begin();
    Job.Stored before = job.stored();
    job.takeLatencies();
    long start = System.nanoTime();
    long handledBefore = job.handled();
    List<Result.Size> sizes = new ArrayList<>();
    GreatestAge age = new GreatestAge();
    for (int sample = 1; sample < method.soakSamples(); sample++) {
      age.watch(job::lineAge, start + nanos(method.seconds() * sample / method.soakSamples()));
      sizes.add(size(start));
    }
    age.watch(job::lineAge, start + nanos(method.seconds()));
    if (load.workload() != Workload.IDLE) {
      // However slow a variant is, its rate is not zero.
      Await.orFail("No message was handled", () -> job.handled() > handledBefore);
    }
    long end = System.nanoTime();
    age.sample(end, job.lineAge().toNanos());
    double speed = (job.handled() - handledBefore) / ((end - start) / 1e9);
    Run.Latency latency = latency(job.takeLatencies());
    Run.Lines lines = lines(before, job.stored(), age);
    recorder.end();
    sizes.add(size(start));
    return new Run(speed, latency, lines, sizes);
  }

  Run.Recovery recover() throws IOException {
    return job().recover();
  }

  private Job job() {
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    return variant.equals(Variant.FLINK)
        ? Flink.job(load, config(), Path.of(storage.directory()))
        : new ActorJob(Networks.of(load, variant.storesEachMessage(), control), variant, config());
  }

  Config config() {
    Config config = ConfigFactory.parseString(String.join("\n", method.settings()));
    if (variant.kind() == Variant.Kind.PROTOCOL) {
      config =
          config.withFallback(
              ConfigFactory.parseMap(
                  Map.of(
                      "pekko.cic.protocol",
                      variant.protocol(),
                      "pekko.actor.typed.default-mailbox.mailbox-type",
                      "io.pekkocic.StampingMailbox")));
    } else if (variant.storesEachMessage()) {
      config = config.withFallback(ConfigFactory.parseResources(Trial.class, "persistence.conf"));
    }
    return ConfigFactory.load(
        config
            .withFallback(ConfigFactory.parseResources(Trial.class, "dispatchers.conf"))
            .withFallback(storage.config()));
  }

  private Result.Size size(long start) throws IOException {
    double seconds = (System.nanoTime() - start) / 1e9;
    ManagementFactory.getMemoryMXBean().gc();
    long heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum();
    return new Result.Size(seconds, heap, storage.bytes());
  }

  private static Run.Latency latency(Histogram nanos) {
    return new Run.Latency(
        nanos.getValueAtPercentile(50) / 1e3,
        nanos.getValueAtPercentile(99) / 1e3,
        nanos.getValueAtPercentile(99.9) / 1e3);
  }

  private static Run.@Nullable Lines lines(
      Job.@Nullable Stored before, Job.@Nullable Stored after, GreatestAge age) {
    if (before == null || after == null) {
      return null;
    }
    return new Run.Lines(
        after.lines() - before.lines(),
        after.basic() - before.basic(),
        after.forced() - before.forced(),
        after.bytes() - before.bytes(),
        age.millis());
  }

  private static long nanos(double seconds) {
    return (long) (seconds * 1e9);
  }
}
