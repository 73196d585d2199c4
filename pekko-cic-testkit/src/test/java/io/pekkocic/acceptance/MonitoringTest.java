package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.GroupStatus;
import io.pekkocic.MemberOptions;
import io.pekkocic.health.CheckpointHealthCheck;
import io.pekkocic.micrometer.CheckpointMetrics;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class MonitoringTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();
  private final MeterRegistry registry = new SimpleMeterRegistry();

  @Test
  void metersFollowTheStatusAlsoAfterACollection() {
    kit.spawn(member("default")).tell("before the crash");
    kit.commit();
    kit.crash();
    new CheckpointMetrics(kit.group()).bindTo(registry);
    System.gc();

    ActorRef<String> member = kit.spawn(member("default"));
    List.of("a", "b", "c").forEach(member::tell);
    kit.commit();

    GroupStatus status = kit.group().status();
    assertThat(read("healthy")).isEqualTo(1);
    assertThat(read("outside.inputs")).isEqualTo(3);
    assertThat(read("rollbacks")).isZero();
    assertThat(read("retained")).isZero();
    assertThat(read("recovery.replayed")).isZero();
    assertThat(read("checkpoints", "kind", "forced")).isZero();
    assertCount(read("checkpoints", "kind", "basic"), status.basicCheckpoints());
    assertCount(read("line.number"), status.storedLine().orElseThrow());
    assertCount(read("commits"), status.commits());
    assertCount(read("committed"), status.committedBytes());
    assertCount(read("last.commit.size"), status.lastCommitBytes());
    assertSeconds(read("last.commit.time"), status.lastCommitTime());
    assertSeconds(read("recovery.time"), status.lastRecovery().orElseThrow().time());
  }

  @Test
  void metersShowAStoreThatIsDown() {
    new CheckpointMetrics(kit.group()).bindTo(registry);
    kit.commit();
    kit.store().failWrites();

    kit.spawn(member("default")).tell("work");

    await().atMost(PATIENCE).until(() -> read("healthy") == 0 && read("line.age") > 0);
    assertThat(read("failed.commits")).isPositive();
  }

  @Test
  void metersShowStoppedMembersAndMessagesSetAside() {
    kit.configure("pekko.cic.recovery.max-attempts = 1");
    new CheckpointMetrics(kit.group()).bindTo(registry);
    Behavior<String> parser =
        Behaviors.receiveMessage(
            text -> {
              throw new IllegalArgumentException(text);
            });

    kit.spawn(Checkpointed.stateless(parser)).tell("poison");

    await().atMost(PATIENCE).until(() -> read("stopped.members") == 1 && read("set.aside") == 1);
    assertThat(read("failed.commits")).isZero();
  }

  @Test
  void theCheckFailsWhileAnyGroupCannotCommit() throws ReflectiveOperationException {
    // As Pekko Management creates it.
    Supplier<CompletionStage<Boolean>> check =
        CheckpointHealthCheck.class
            .getConstructor(org.apache.pekko.actor.ActorSystem.class)
            .newInstance(kit.actors().system().classicSystem());
    Callable<Boolean> passes = () -> check.get().toCompletableFuture().get();
    assertThat(check.get()).isCompletedWithValue(true);
    assertThat(kit.store().operations())
        .as("operations of a group that the check started")
        .isZero();
    kit.commit();
    CheckpointGroup.get(kit.actors().system(), "other").commit().toCompletableFuture().join();

    kit.store().failWrites();
    kit.spawn(member("other")).tell("work");
    await().atMost(PATIENCE).until(passes, passed -> !passed);
    assertThat(kit.group().status().isHealthy()).isTrue();

    kit.store().heal();
    await().atMost(PATIENCE).until(passes);
  }

  private double read(String name, String... tags) {
    var meter = registry.get("pekko.cic." + name).tag("group", "default").tags(tags).meter();
    return meter.measure().iterator().next().getValue();
  }

  private static void assertCount(double actual, long expected) {
    assertThat((long) actual).isPositive().isEqualTo(expected);
  }

  private static void assertSeconds(double actual, Duration expected) {
    assertThat(actual).isPositive().isCloseTo(expected.toNanos() / 1e9, within(1e-9));
  }

  private static Behavior<String> member(String group) {
    return Checkpointed.member(
        "member",
        String.class,
        MemberOptions.defaults().withGroup(group),
        member -> {
          StringBuilder heard = new StringBuilder(member.restored().orElse(""));
          member.saves(heard::toString);
          return Behaviors.receiveMessage(
              text -> {
                heard.append(text);
                return Behaviors.same();
              });
        });
  }
}
