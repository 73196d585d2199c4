package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Sharding's options, on two nodes with the smallest frames that Artery allows. */
final class ShardingOptionsTest {
  private static final TestStore STORE = new TestStore();
  private static final Tally TALLY = new Tally();
  private static final TestCluster CLUSTER =
      new TestCluster(
          STORE,
          """
          pekko.remote.artery.advanced.maximum-frame-size = 32KiB
          pekko.cluster.sharding.remember-entities = on
          pekko.cluster.sharding.distributed-data.durable.keys = []
          pekko.cluster.sharding.entity-restart-backoff = 100ms
          """,
          node ->
              CheckpointedSharding.init(
                  node,
                  TALLY
                      .entity()
                      .withStopMessage(new Tally.Drain())
                      .withMessageExtractor(new ByInitial())));

  /** Its shards have nothing to do with the hash of the id. */
  private static final class ByInitial extends ShardingMessageExtractor<String, Tally.Command> {
    @Override
    public String entityId(String message) {
      return message;
    }

    @Override
    public String shardId(String entityId) {
      return entityId.substring(0, 1);
    }

    @Override
    public Tally.Command unwrapMessage(String message) {
      return Tally.ADD;
    }
  }

  @BeforeAll
  static void start() {
    CLUSTER.add(2);
    Tally.stored(CLUSTER.oldest(), "drain");
  }

  @AfterAll
  static void stop() throws InterruptedException {
    CLUSTER.crash();
    STORE.close();
  }

  @Test
  void aMessageBetweenMembersMayBeManyTimesTheSizeOfAFrame() {
    Tally.stored(CLUSTER.youngest(), "far");
    Tally.at(CLUSTER.oldest(), "dispatcher").tell(new Tally.Forward("far", "x".repeat(300_000)));

    TALLY.await("far", 1);
    assertThat(Tally.stored(CLUSTER.oldest(), "far")).isOne();
  }

  @Test
  void inputToAnEntityThatIsStoppingItselfReachesItsNextActor() {
    ActorSystem<Void> node = CLUSTER.oldest();
    Tally.stored(node, "cart");
    Tally.stored(node, "catch-up");
    STORE.failWrites();
    try {
      Tally.at(node, "cart").tell(new Tally.Stop());
      eventually().until(() -> TALLY.stopping.contains("cart"));
      IntStream.range(0, 10).forEach(i -> Tally.at(node, "cart").tell(Tally.ADD));
      // It shares the region and the shard, so its count shows that those have been delivered.
      Tally.at(node, "catch-up").tell(Tally.ADD);
      TALLY.await("catch-up", 1);
    } finally {
      STORE.heal();
    }

    TALLY.await("cart", 10);
  }

  @Test
  void anEntityThatPassivatesInTwoPhasesLosesNoInput() {
    ActorSystem<Void> node = CLUSTER.youngest();
    Tally.at(node, "passive").tell(Tally.ADD);
    Tally.at(node, "passive").tell(new Tally.Passivate());
    eventually().until(() -> TALLY.stopping.contains("passive"));
    Tally.at(node, "passive").tell(Tally.ADD);

    TALLY.await("passive", 2);
    assertThat(TALLY.starts).containsEntry("passive", 2);
  }

  @Test
  void aRememberedEntityStartsByItselfWithItsStateWhenItsNodeHasLeft() {
    ActorSystem<Void> guest = CLUSTER.add("");
    Tally.at(guest, "remembered").tell(Tally.ADD);
    TALLY.await("remembered", 1);

    CLUSTER.leave(guest);

    eventually().until(() -> TALLY.starts.get("remembered") == 2);
    assertThat(Tally.stored(CLUSTER.oldest(), "remembered")).isOne();
    assertThat(CLUSTER.rollbacks()).isZero();
  }
}
