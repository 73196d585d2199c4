package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.collect;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.acceptance.cluster.Counter.Add;
import io.pekkocic.acceptance.cluster.Counter.AddAndConfirm;
import io.pekkocic.acceptance.cluster.Counter.Kind;
import io.pekkocic.acceptance.cluster.Counter.Name;
import io.pekkocic.acceptance.cluster.Counter.Total;
import io.pekkocic.acceptance.cluster.Counter.Watch;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.nio.charset.StandardCharsets;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cluster that is set up wrongly says so, with the remedy, and nothing waits in silence. */
final class ClusterRefusalTest {
  private static final Name COUNTER = new Name(Kind.UNSUPERVISED, "one");

  private final TestStore store = new TestStore();
  private final Watch watch = new Watch();
  private final TestCluster cluster = new TestCluster(store, "", node -> {});

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void refusesSettingsAndGroupsThatCannotSpanACluster() {
    ActorSystem<Void> node =
        cluster.add(
            """
            pekko.cic.groups.onDisk.store.plugin = pekko.cic.file-store
            """);
    CheckpointGroup.get(node, "local");

    assertRefused(node, "onDisk", "is local to one node");
    assertRefused(node, "local", "Call CheckpointedSharding.init before any other use");
  }

  @Test
  void refusesRegionsWithoutTheirMailbox() {
    ActorSystem<Void> node =
        cluster.add("pekko.actor.deployment.\"/sharding/*\".mailbox = pekko.actor.default-mailbox");

    assertRefused(node, "default", "mailbox = pekko.cic.region-mailbox");
  }

  @Test
  void refusesMembersThatAreNotEntitiesAndEntitiesThatWereNotStartedAsMembers() {
    ActorSystem<Void> node = cluster.add("");
    Counter.initAll(node, watch);
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    var plain = EntityTypeKey.create(String.class, "plain");
    ClusterSharding.get(node)
        .init(Entity.of(plain, entity -> memberOf(entity.getEntityId(), failures)));

    node.systemActorOf(memberOf("default", failures), "no-entity", Props.empty());
    awaitFailure(failures, "it is not one of the group's entities");
    ClusterSharding.get(node).entityRefFor(plain, "default").tell("start");
    awaitFailure(failures, "it is not one of the group's entities");
    ClusterSharding.get(node).entityRefFor(plain, "local").tell("start");
    awaitFailure(failures, "CheckpointedSharding.init instead of ClusterSharding.init");

    assertThat(CheckpointGroup.get(node).forget("any").toCompletableFuture())
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("member.finished()");
  }

  @Test
  void aStoreThatCannotOpenFailsCommitsAndMembersOnEveryNode() {
    for (int i = 0; i < 2; i++) {
      Counter.initAll(cluster.add("pekko-cic-test-store.class = NoSuchPlugin"), watch);
    }

    for (ActorSystem<Void> node : cluster.nodes()) {
      assertThat(commit(node))
          .failsWithin(PATIENCE)
          .withThrowableThat()
          .withMessageContaining("'pekko-cic-test-store' cannot start");
      assertThat(status(node).isHealthy()).isFalse();
    }
    var perNode = cluster.nodes().stream().map(node -> collect(node, DeadLetter.class)).toList();
    COUNTER.on(cluster.youngest()).tell(new Add(1));
    eventually()
        .until(
            () ->
                perNode.stream()
                    .flatMap(Queue::stream)
                    .anyMatch(letter -> letter.message().equals(new Add(1))));
    assertThat(watch.starts).isEmpty();
  }

  @Test
  void nodesThatDoNotHaveTheGroupArePassedOver() {
    cluster.add("");
    ActorSystem<Void> node = cluster.add("");
    Counter.initAll(node, watch);

    assertThat(commit(node)).succeedsWithin(PATIENCE);
  }

  /** Release 0.1.0 has an actor at the same path, which ignores packets of kinds that it lacks. */
  @ParameterizedTest
  @CsvSource({"1, false", "9, true"})
  void aNodeThatMeetsAnotherWireVersionSaysSoAndLeavesTheStoreAlone(int version, boolean answers) {
    ActorSystem<Void> other = cluster.add("");
    Behavior<byte[]> deaf = Behaviors.ignore();
    String inbox = "cic-" + UUID.nameUUIDFromBytes("default".getBytes(StandardCharsets.UTF_8));
    other.systemActorOf(deaf, inbox, Props.empty());
    ActorSystem<Void> node =
        cluster.add("pekko.cic.recovery.claim-timeout = " + (answers ? "1h" : "300ms"));
    Counter.initAll(node, watch);

    eventually()
        .until(
            () -> {
              if (answers) {
                byte[] answer = {5, (byte) version, (byte) version};
                node.classicSystem().actorSelection("/system/" + inbox).tell(answer, null);
              }
              return status(node)
                  .lastFailure()
                  .orElse("")
                  .contains("speaks wire version " + version);
            });
    assertThat(status(node).isHealthy()).isFalse();
    assertThat(status(node).storedLine()).isEmpty();
  }

  @Test
  void aSupersededCoordinatorConfirmsNothingLostAndTakesTheStoreBack() throws Exception {
    ActorSystem<Void> node = cluster.add("pekko.cic.recovery.claim-timeout = 1s");
    Counter.initAll(node, watch);
    TestProbe<Total> client = TestProbe.create(node);
    COUNTER.on(node).tell(new AddAndConfirm(1, client.ref()));
    client.expectMessage(PATIENCE, new Total(1));

    TestCluster stray = new TestCluster(store, "", other -> Counter.initAll(other, new Watch()));
    try {
      assertThat(COUNTER.read(stray.add(""))).isEqualTo(1);
    } finally {
      stray.crash();
    }
    TestProbe<Total> inDoubt = TestProbe.create(node);
    COUNTER.on(node).tell(new AddAndConfirm(10, inDoubt.ref()));
    eventually().until(() -> status(node).rollbacks() > 0);

    // The line that was refused may have reached the store all the same.
    long kept = COUNTER.read(node);
    COUNTER.on(node).tell(new AddAndConfirm(100, client.ref()));
    client.expectMessage(PATIENCE, new Total(kept + 100));
    assertThat(kept).isIn(1L, 11L);
    if (kept == 1) {
      inDoubt.expectNoMessage();
    }
  }

  private void assertRefused(ActorSystem<?> node, String group, String remedy) {
    var entity = Counter.entity(node, Kind.SUPERVISED, watch);
    assertThatThrownBy(() -> CheckpointedSharding.init(node, group, entity))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining(remedy);
  }

  private static Behavior<String> memberOf(String group, Queue<Throwable> failures) {
    Behavior<String> member =
        Checkpointed.stateless(MemberOptions.defaults().withGroup(group), Behaviors.ignore());
    return Behaviors.setup(
        context -> {
          try {
            return Behavior.start(member, context);
          } catch (CheckpointException refusal) {
            failures.add(refusal);
            return Behaviors.stopped();
          }
        });
  }

  private static void awaitFailure(Queue<Throwable> failures, String remedy) {
    eventually().until(() -> !failures.isEmpty());
    assertThat(failures.remove()).hasMessageContaining(remedy);
  }
}
