package io.pekkocic.tools.traffic;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.testkit.TestStore;
import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Variant;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;

/** Runs a {@link Rally} on two nodes in this JVM. Lines go to a store in memory. */
public final class TrafficMeter {
  private static final int MAX_ACTORS =
      500; // More messages in flight would overflow Artery's queue.
  private static final int IN_FLIGHT_PER_ACTOR = 4;
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long PATIENCE = Duration.ofSeconds(90).dividedBy(POLL);

  private final Variant variant;
  private final int actors;
  private final Method method;
  private final boolean checkpointed;

  /** Refuses a variant that is neither plain sharding nor a protocol. */
  public TrafficMeter(Variant variant, int actors, Method method) {
    checkpointed = !variant.equals(Variant.PLAIN);
    if (checkpointed
        && Protocols.all().stream().noneMatch(protocol -> protocol.name().equals(variant.name()))) {
      throw new IllegalArgumentException(
          "wire compares plain with protocols. Leave out " + variant.name() + ".");
    }
    if (actors < 2 || actors > MAX_ACTORS) {
      throw new IllegalArgumentException(
          "--actors must be from 2 to " + MAX_ACTORS + " for wire, not " + actors + ".");
    }
    this.variant = variant;
    this.actors = actors;
    this.method = method;
  }

  /** Measures with one message in flight, and then with four for each actor. */
  public List<Traffic> measure() throws IOException {
    try (TestStore store = new TestStore();
        RelayedNode first = new RelayedNode(config(store));
        RelayedNode second = new RelayedNode(config(store))) {
      Rally rally = new Rally(checkpointed);
      for (RelayedNode node : List.of(first, second)) {
        node.join(first);
        rally.host(node.system());
      }
      await(
          "The nodes did not form a cluster.", () -> isUp(first.system()) && isUp(second.system()));
      await("The actors did not start.", () -> rally.gather(first.system(), actors));
      List<Traffic> results = new ArrayList<>();
      int served = 0;
      for (int inFlight : List.of(1, actors * IN_FLIGHT_PER_ACTOR)) {
        for (; served < inFlight; served++) {
          rally.serve(first.system());
        }
        results.add(count(rally, inFlight, first, second));
      }
      rally.end();
      return results;
    }
  }

  private Config config(TestStore store) {
    List<String> settings = new ArrayList<>();
    if (checkpointed) {
      settings.add("pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox");
      settings.add("pekko.actor.deployment.\"/sharding/*\".mailbox = pekko.cic.region-mailbox");
      settings.add("pekko.cic.protocol = " + variant.name());
    }
    settings.addAll(method.settings());
    return ConfigFactory.parseString(String.join("\n", settings)).withFallback(store.config());
  }

  private static boolean isUp(ActorSystem<?> node) {
    return Cluster.get(node).selfMember().status().equals(MemberStatus.up());
  }

  private Traffic count(Rally rally, int inFlight, RelayedNode first, RelayedNode second)
      throws IOException {
    runFor(method.warmUpSeconds(), rally);
    long start = System.nanoTime();
    long bytesBefore = first.bytes() + second.bytes();
    long handledBefore = rally.handled();
    long linesBefore = lines(first);
    runFor(method.seconds(), rally);
    double handled = (double) (rally.handled() - handledBefore);
    return new Traffic(
        variant.name(),
        inFlight,
        (first.bytes() + second.bytes() - bytesBefore) / handled,
        handled * 1e9 / (System.nanoTime() - start),
        lines(first) - linesBefore);
  }

  private long lines(RelayedNode node) {
    return checkpointed ? CheckpointGroup.get(node.system()).status().commits() : 0;
  }

  /** Waits so long, and in any case for one more message. */
  private static void runFor(double seconds, Rally rally) throws IOException {
    long before = rally.handled();
    long end = System.nanoTime() + (long) (seconds * 1e9);
    while (System.nanoTime() < end) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
    await("The messages stopped moving.", () -> rally.handled() > before);
  }

  private static void await(String otherwise, BooleanSupplier condition) throws IOException {
    for (long polls = 0; !condition.getAsBoolean(); polls++) {
      if (polls > PATIENCE) {
        throw new IOException(otherwise + " To see why, add --set pekko.loglevel=WARNING.");
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
