package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.testkit.TestStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.PrepareForFullClusterShutdown;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Trouble costs only those that depend on it, and ordinary operations cost nobody anything. */
final class IndependenceTest {
  private final TestStore store = new TestStore();
  private final Tally tally = new Tally();
  private final TestCluster cluster =
      new TestCluster(
          store,
          "pekko.cluster.sharding.number-of-shards = 1000, pekko.cic.commit.interval = 1h",
          node -> CheckpointedSharding.init(node, tally.entity()));

  @AfterEach
  void stop() throws InterruptedException {
    tally.unblock.countDown();
    cluster.crash();
    store.close();
  }

  @Test
  void aBlockedEntityAndALostNodeHoldUpAndUndoOnlyTheirDependents() throws InterruptedException {
    cluster.add(3);
    List<ActorSystem<Void>> nodes = cluster.nodes();
    ActorSystem<Void> victim = nodes.get(2);
    Map.of("bystander", 0, "blocked", 0, "neighbour", 1, "dependent", 1, "lost", 2)
        .forEach((id, home) -> Tally.stored(nodes.get(home), id));

    store.failWrites();
    Tally.at(victim, "lost").tell(new Tally.Forward("dependent", ""));
    tally.await("dependent", 1);
    cluster.isolate(victim);
    store.heal();
    Tally.at(nodes.get(0), "blocked").tell(new Tally.Block());
    eventually().until(() -> tally.blocked.contains("blocked"));
    Tally.at(nodes.get(0), "bystander").tell(new Tally.Forward("neighbour", ""));
    tally.await("neighbour", 1);
    assertThat(Tally.stored(nodes.get(1), "neighbour")).isOne();
    assertThat(Tally.stored(nodes.get(0), "bystander")).isZero();

    Tally.at(nodes.get(1), "neighbour").tell(Tally.ADD);
    tally.await("neighbour", 2);
    cluster.kill(victim);
    tally.await("dependent", 0);
    assertThat(Tally.stored(nodes.get(1), "neighbour")).isEqualTo(2);
    assertThat(tally.starts)
        .containsEntry("dependent", 2)
        .containsEntry("neighbour", 1)
        .containsEntry("bystander", 1);
  }

  @Test
  void theCoordinatorsNodeLeavesAndThenAllDoAndNothingIsLostOrStartedAgain() {
    cluster.add(3);
    ActorSystem<Void> second = cluster.nodes().get(1);
    ActorSystem<Void> third = cluster.youngest();
    Tally.stored(third, "stays");
    Tally.at(third, "stays").tell(Tally.ADD);
    tally.await("stays", 1);

    cluster.leave(cluster.oldest());
    assertThat(Tally.stored(third, "stays")).isOne();
    assertThat(tally.starts).containsEntry("stays", 1);

    Cluster.get(second)
        .manager()
        .tell(PrepareForFullClusterShutdown.prepareForFullClusterShutdown());
    eventually()
        .until(() -> Cluster.get(third).selfMember().status().equals(MemberStatus.shutDown()));
    second.terminate();
    eventually()
        .until(() -> !Cluster.get(second).selfMember().status().equals(MemberStatus.shutDown()));
    Tally.at(third, "stays").tell(Tally.ADD);
    tally.await("stays", 2);
    cluster.leaveAll();

    assertThat(Tally.stored(cluster.add(""), "stays")).isEqualTo(2);
    assertThat(cluster.rollbacks()).isZero();
  }

  @Test
  void aNodeWhoseKeeperHasDiedLeavesAndItsEntitiesRunElsewhere() {
    cluster.add(2);
    ActorSystem<Void> sick = cluster.youngest();
    Tally.at(sick, "one").tell(Tally.ADD);
    eventually().until(() -> Tally.stored(sick, "one") == 1);

    // The keeper throws on what is no letter.
    Objects.requireNonNull(Groups.of(sick).named("default").peers()).post("tally/one", null);

    cluster.awaitEnd(sick);
    assertThat(status(sick).lastFailure().orElseThrow()).contains("the keeper has died");
    assertThat(Tally.stored(cluster.oldest(), "one")).isOne();
  }
}
