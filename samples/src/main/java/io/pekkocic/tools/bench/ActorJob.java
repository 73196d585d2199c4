package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupStatus;
import io.pekkocic.tools.bench.workload.Network;
import java.io.IOException;
import java.time.Duration;
import org.HdrHistogram.Histogram;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** A load on Pekko: plain, under a protocol, or with Pekko's persistence. */
final class ActorJob implements Job {
  private static final Duration REDELIVERY = Duration.ofSeconds(30);

  private final Variant variant;
  private final Network network;
  private final ActorSystem<Network> system;
  private @Nullable CheckpointGroup group;

  ActorJob(Network network, Variant variant, Config config) {
    this.variant = variant;
    this.network = network;
    system = ActorSystem.create(guardian(variant), "bench", config);
  }

  private static Behavior<Network> guardian(Variant variant) {
    return Behaviors.receive(
        (context, network) -> {
          network.spawn(context, number -> variant.actor(number, network));
          return Behaviors.same();
        });
  }

  @Override
  public void start() throws IOException {
    spawn();
    if (group != null) {
      group.commit().toCompletableFuture().join();
    }
    network.setGoing();
  }

  @Override
  public Run.Recovery recover() throws IOException {
    long start = System.nanoTime();
    spawn();
    // Pekko's persistence loses the messages that were in flight, and the money in them.
    boolean whole =
        group != null
            && group.status().lastRecovery().isPresent()
            && Await.within(REDELIVERY, network::addsUp);
    double millis = (System.nanoTime() - start) / 1e6;
    return new Run.Recovery(millis, whole && network.isExact());
  }

  private void spawn() throws IOException {
    system.tell(network);
    Await.orFail("The actors did not all start", network::allStarted);
    if (variant.kind() == Variant.Kind.PROTOCOL) {
      group = CheckpointGroup.get(system);
    }
  }

  @Override
  public boolean allHaveWorked() {
    return network.allHaveWorked();
  }

  @Override
  public long handled() {
    return network.sum(tally -> tally.handled);
  }

  @Override
  public Histogram takeLatencies() {
    return network.takeLatencies();
  }

  @Override
  public @Nullable Stored stored() {
    if (group == null) {
      return null;
    }
    GroupStatus status = group.status();
    return new Stored(
        status.commits(),
        status.basicCheckpoints(),
        status.forcedCheckpoints(),
        status.committedBytes());
  }

  @Override
  public Duration lineAge() {
    return group == null ? Duration.ZERO : group.status().storedLineAge();
  }
}
