package io.pekkocic.docs.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.time.Duration;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.junit.jupiter.api.Test;

final class ShardedCounterTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Config NODE =
      ConfigFactory.parseString(
          """
          pekko.actor.provider = cluster
          pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
          pekko.actor.deployment."/sharding/*".mailbox = pekko.cic.region-mailbox
          pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
          pekko.cluster.jmx.enabled = off
          """);

  record Add(long amount, ActorRef<Long> replyTo) {}

  static final EntityTypeKey<Add> COUNTERS = EntityTypeKey.create(Add.class, "counter");

  static void startOnEveryNode(ActorSystem<?> system) {
    CheckpointedSharding.init(system, Entity.of(COUNTERS, entity -> create()));
  }

  static Behavior<Add> create() {
    return Checkpointed.actor(Long.class, me -> counter(me, me.restored().orElse(0L)));
  }

  static Behavior<Add> counter(Member<Long> me, long total) {
    me.saves(() -> total);
    return Behaviors.receiveMessage(
        add -> {
          me.tellAfterCommit(add.replyTo(), total + add.amount());
          return counter(me, total + add.amount());
        });
  }

  @Test
  void anEntityKeepsItsStateFromOneClusterToTheNext() {
    try (TestStore store = new TestStore()) {
      assertThat(addInNewCluster(store, 2)).isEqualTo(2);
      assertThat(addInNewCluster(store, 3)).isEqualTo(5);
    }
  }

  private static long addInNewCluster(TestStore store, long amount) {
    ActorTestKit kit = ActorTestKit.create(NODE.withFallback(store.config()));
    try {
      Cluster.get(kit.system()).manager().tell(Join.create(kit.system().address()));
      startOnEveryNode(kit.system());
      EntityRef<Add> counter = ClusterSharding.get(kit.system()).entityRefFor(COUNTERS, "a");
      return counter.<Long>ask(to -> new Add(amount, to), PATIENCE).toCompletableFuture().join();
    } finally {
      ActorTestKit.shutdown(kit.system(), PATIENCE, true);
    }
  }
}
