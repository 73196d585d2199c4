package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.CheckpointTestKit;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Pins the termination hook, without which the store stops under the last commit. */
final class GuardianStopTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void aGuardianThatStopsItselfLosesNoWork() throws Exception {
    CompletableFuture<Optional<Integer>> started = new CompletableFuture<>();
    Behavior<String> guardian =
        Behaviors.setup(
            context -> {
              context.spawn(member(started), "member");
              return Behaviors.receiveMessage(stop -> Behaviors.stopped());
            });
    // Only the last commit can store anything, and the store is slow to take it.
    ActorSystem<String> system =
        ActorSystem.create(
            guardian,
            "test",
            ConfigFactory.parseString(
                    """
                    pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
                    pekko.cic.commit { interval = 1h, max-lag = off }
                    """)
                .withFallback(kit.store().config()));
    assertThat(started.get(1, TimeUnit.MINUTES)).isEmpty();
    CheckpointGroup group = CheckpointGroup.get(system);
    kit.store().stallWrites();
    long operations = kit.store().operations();

    system.tell("stop");
    await().until(() -> kit.store().operations() > operations);
    assertThat(system.getWhenTerminated()).isNotDone();
    kit.store().heal();
    system.getWhenTerminated().toCompletableFuture().get(1, TimeUnit.MINUTES);

    assertThat(group.status().commits()).isOne();
    CompletableFuture<Optional<Integer>> restarted = new CompletableFuture<>();
    kit.spawn(member(restarted));
    assertThat(restarted.get(1, TimeUnit.MINUTES)).contains(42);
  }

  private static Behavior<String> member(CompletableFuture<Optional<Integer>> started) {
    return Checkpointed.member(
        "answer",
        Integer.class,
        member -> {
          member.saves(() -> 42);
          started.complete(member.restored());
          return Behaviors.ignore();
        });
  }
}
