package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupStatus;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One variant under one load, as the JVM that runs it sees it. It never shuts down cleanly.
 *
 * @param control whether this is the run of {@code straggler} in which nothing blocks
 */
record Trial(Load load, Variant variant, Method method, Storage storage, boolean control) {
  private static final Duration POLL = Duration.ofMillis(1);
  private static final Duration WATCH = Duration.ofMillis(20);
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration REDELIVERY = Duration.ofSeconds(30);

  /** Warms up, and measures. */
  Run run() throws IOException {
    ActorSystem<Network> system = system();
    Network network = start(system);
    CheckpointGroup group = isProtocol() ? CheckpointGroup.get(system) : null;
    if (group != null) {
      group.commit().toCompletableFuture().join();
    }
    network.setGoing();
    if (method.warmUpSeconds() > 0 && !await(network::allHaveWorked, PATIENCE)) {
      throw new IOException(
          "The actors did not all get a message in " + PATIENCE.toMinutes() + " minutes.");
    }
    watch(null, System.nanoTime() + nanos(method.warmUpSeconds()));

    network.takeLatencies();
    GroupStatus before = group == null ? null : group.status();
    long handledBefore = network.sum(tally -> tally.handled);
    long start = System.nanoTime();
    List<Result.Size> sizes = new ArrayList<>();
    long greatestAge = 0;
    for (int sample = 1; sample < method.soakSamples(); sample++) {
      long at = start + nanos(method.seconds() * sample / method.soakSamples());
      greatestAge = Math.max(greatestAge, watch(group, at));
      sizes.add(size(start));
    }
    greatestAge = Math.max(greatestAge, watch(group, start + nanos(method.seconds())));
    if (load.workload() != Workload.IDLE) {
      // However slow a variant is, its rate is not zero.
      await(() -> network.sum(tally -> tally.handled) > handledBefore, PATIENCE);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    long handled = network.sum(tally -> tally.handled) - handledBefore;
    Run.Latency latency = latency(network.takeLatencies());
    Run.Lines lines =
        group == null || before == null ? null : lines(before, group.status(), greatestAge);
    sizes.add(size(start));
    return new Run(handled / seconds, latency, lines, sizes);
  }

  /** Times a start from the store, until every actor has its state and its lost messages. */
  Run.Recovery recover() throws IOException {
    ActorSystem<Network> system = system();
    long start = System.nanoTime();
    Network network = start(system);
    // Pekko's persistence loses the messages that were in flight, and the money in them.
    boolean whole =
        isProtocol()
            && CheckpointGroup.get(system).status().lastRecovery().isPresent()
            && await(network::addsUp, REDELIVERY);
    double millis = (System.nanoTime() - start) / 1e6;
    return new Run.Recovery(millis, whole && network.isExact());
  }

  private boolean isProtocol() {
    return variant.kind() == Variant.Kind.PROTOCOL;
  }

  private ActorSystem<Network> system() {
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    Behavior<Network> guardian =
        Behaviors.receive(
            (context, network) -> {
              network.spawn(context);
              return Behaviors.same();
            });
    return ActorSystem.create(guardian, "bench", config());
  }

  private Config config() {
    Config config = ConfigFactory.parseString(String.join("\n", method.settings()));
    if (isProtocol()) {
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

  private Network start(ActorSystem<Network> system) throws IOException {
    Network network = network();
    system.tell(network);
    if (!await(network::allStarted, PATIENCE)) {
      throw new IOException(
          "The actors did not all start in " + PATIENCE.toMinutes() + " minutes.");
    }
    return network;
  }

  private Network network() {
    return switch (load.workload()) {
      case BANK, LARGE_STATE -> new PaymentNetwork(load, variant, Routes.RANDOM);
      case PING_PONG -> new PaymentNetwork(load, variant, Routes.PAIRS);
      case RING -> new PaymentNetwork(load, variant, Routes.RING);
      case PIPELINE -> new PaymentNetwork(load, variant, Routes.PIPELINE);
      case STAR -> new PaymentNetwork(load, variant, Routes.STAR);
      case IDLE -> new PaymentNetwork(load, variant, Routes.NONE);
      case REPLIES -> new ReplyNetwork(load, variant);
      case KEYED -> new KeyedNetwork(load, variant);
      case STRAGGLER ->
          new StragglerNetwork(load, variant, control ? Duration.ZERO : StragglerNetwork.BLOCK);
    };
  }

  static boolean await(BooleanSupplier condition, Duration limit) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    return true;
  }

  /** Waits, and returns the greatest age that the stored line had meanwhile. */
  private static long watch(@Nullable CheckpointGroup group, long until) {
    long greatestAge = 0;
    for (long left = until - System.nanoTime(); left > 0; left = until - System.nanoTime()) {
      LockSupport.parkNanos(Math.min(left, WATCH.toNanos()));
      if (group != null) {
        greatestAge = Math.max(greatestAge, group.status().storedLineAge().toNanos());
      }
    }
    return greatestAge;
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

  private static Run.Lines lines(GroupStatus before, GroupStatus after, long greatestAge) {
    return new Run.Lines(
        after.commits() - before.commits(),
        after.basicCheckpoints() - before.basicCheckpoints(),
        after.forcedCheckpoints() - before.forcedCheckpoints(),
        after.committedBytes() - before.committedBytes(),
        greatestAge / 1e6);
  }

  private static long nanos(double seconds) {
    return (long) (seconds * 1e9);
  }
}
