package io.pekkocic.cluster;

import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.member.Groups;
import io.pekkocic.testkit.HistoryRecorder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.cluster.typed.Join;

/** Real cluster nodes in this JVM, on loopback. */
final class TestCluster implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(90);

  private static final Config QUICK_NODES =
      ConfigFactory.parseString(
          """
          pekko.actor.provider = cluster
          pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
          pekko.actor.deployment."/sharding/*".mailbox = pekko.cic.region-mailbox
          pekko.actor.default-dispatcher.fork-join-executor.parallelism-max = 3
          pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
          pekko.remote.artery.advanced.shutdown-flush-timeout = 200ms
          pekko.log-dead-letters = off
          pekko.cluster {
            jmx.enabled = off
            gossip-interval = 100ms
            leader-actions-interval = 100ms
            unreachable-nodes-reaper-interval = 200ms
            periodic-tasks-initial-delay = 50ms
            down-removal-margin = 200ms
            singleton.hand-over-retry-interval = 200ms
            singleton-proxy.singleton-identification-interval = 100ms
            sharding {
              number-of-shards = 12
              retry-interval = 200ms
              rebalance-interval = 500ms
              coordinator-state { write-majority-plus = 0, read-majority-plus = 0 }
              least-shard-allocation-strategy { rebalance-absolute-limit = 4, rebalance-relative-limit = 1 }
            }
          }
          """);

  final HistoryRecorder recorder = new HistoryRecorder();
  private final Config config;
  private final Consumer<ActorSystem<?>> init;
  private final List<ActorSystem<Void>> nodes = new ArrayList<>();

  TestCluster(Config config, Consumer<ActorSystem<?>> init) {
    this.config = ConfigFactory.load(config.withFallback(QUICK_NODES));
    this.init = init;
  }

  /** Returns the running nodes, oldest first. The oldest has the coordinator. */
  List<ActorSystem<Void>> nodes() {
    return List.copyOf(nodes);
  }

  ActorSystem<Void> youngest() {
    return nodes.get(nodes.size() - 1);
  }

  void add(int count) {
    for (int i = 0; i < count; i++) {
      ActorSystem<Void> node = ActorSystem.create(Behaviors.empty(), "test", config);
      nodes.add(node);
      recorder.attach(node);
      Cluster cluster = Cluster.get(node);
      cluster.manager().tell(Join.create(nodes.get(0).address()));
      init.accept(node);
      await()
          .atMost(PATIENCE)
          .pollInterval(Duration.ofMillis(20))
          .until(() -> cluster.selfMember().status().equals(MemberStatus.up()));
    }
  }

  void leave(ActorSystem<Void> node) {
    nodes.remove(node);
    ActorTestKit.shutdown(node, PATIENCE, true);
  }

  /** Loses the node as a crash would: its keeper hands nothing back, and it is downed. */
  void kill(ActorSystem<Void> node) throws InterruptedException {
    nodes.remove(node);
    Groups.of(node).halt();
    Cluster.get(node).manager().tell(new Down(node.address()));
    nodes.forEach(other -> Cluster.get(other).manager().tell(new Down(node.address())));
    await().atMost(PATIENCE).until(() -> node.getWhenTerminated().toCompletableFuture().isDone());
  }

  @Override
  public void close() {
    nodes.forEach(ActorSystem::terminate);
    nodes().forEach(this::leave);
  }
}
