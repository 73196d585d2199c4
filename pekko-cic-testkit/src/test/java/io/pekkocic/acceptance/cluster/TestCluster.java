package io.pekkocic.acceptance.cluster;

import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupStatus;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.testkit.HistoryRecorder;
import io.pekkocic.testkit.TestStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.japi.function.Function;
import org.apache.pekko.remote.RemoteActorRefProvider;
import org.apache.pekko.remote.transport.ThrottlerTransportAdapter;
import org.awaitility.core.ConditionFactory;

/** Real cluster nodes in this JVM, on loopback. */
final class TestCluster {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final Config QUICK_NODES =
      ConfigFactory.parseString(
          """
          pekko.actor.provider = cluster
          pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
          pekko.actor.deployment."/sharding/*".mailbox = pekko.cic.region-mailbox
          pekko.actor.default-dispatcher.fork-join-executor.parallelism-min = 16
          pekko.remote.artery.canonical { hostname = "127.0.0.1", port = 0 }
          pekko.remote.artery.advanced.shutdown-flush-timeout = 200ms
          pekko.remote.artery.advanced.test-mode = on
          pekko.log-dead-letters = off
          pekko.coordinated-shutdown.run-by-jvm-shutdown-hook = off
          pekko.actor.serialization-bindings { "io.pekkocic.acceptance.cluster.TestCluster$Remote" = jackson-cbor }
          pekko.cic.checkpoint.messages = 50
          pekko.cluster {
            jmx.enabled = off
            failure-detector { heartbeat-interval = 200ms, acceptable-heartbeat-pause = 1500ms }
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

  /** What outsiders send through Pekko itself, which needs a binding. */
  interface Remote {}

  final HistoryRecorder recorder = new HistoryRecorder();
  private final Config config;
  private final Consumer<ActorSystem<?>> init;
  private final List<ActorSystem<Void>> nodes = new ArrayList<>();
  private final List<ActorSystem<Void>> everStarted = new ArrayList<>();

  TestCluster(TestStore store, String settings, Consumer<ActorSystem<?>> init) {
    this.config =
        ConfigFactory.parseString(settings).withFallback(store.config()).withFallback(QUICK_NODES);
    this.init = init;
  }

  static ConditionFactory eventually() {
    return await().atMost(PATIENCE).pollInterval(Duration.ofMillis(20));
  }

  /** Asks until there is an answer, as any client of sharding must. Use it for idempotent asks. */
  static <M, R> R ask(EntityRef<M> entity, Function<ActorRef<R>, M> request) {
    return eventually()
        .pollDelay(Duration.ZERO)
        .ignoreException(CompletionException.class)
        .until(
            () -> entity.ask(request, Duration.ofSeconds(1)).toCompletableFuture().join(),
            answer -> true);
  }

  static GroupStatus status(ActorSystem<?> node) {
    return CheckpointGroup.get(node).status();
  }

  static CompletableFuture<Done> commit(ActorSystem<?> node) {
    return CheckpointGroup.get(node).commit().toCompletableFuture();
  }

  /** Returns a number that grows with each cut that the node takes. */
  static long round(ActorSystem<?> node) {
    return Groups.of(node).named("default").intake().round();
  }

  /** Returns the events of this class that the node publishes from now on. */
  static <E> Queue<E> collect(ActorSystem<?> node, Class<E> type) {
    Queue<E> events = new ConcurrentLinkedQueue<>();
    ActorRef<E> collector =
        node.systemActorOf(
            Behaviors.receiveMessage(
                event -> {
                  events.add(event);
                  return Behaviors.same();
                }),
            UUID.randomUUID().toString(),
            Props.empty());
    node.classicSystem().getEventStream().subscribe(Adapter.toClassic(collector), type);
    return events;
  }

  /** Returns the running nodes, oldest first. The oldest has the coordinator. */
  List<ActorSystem<Void>> nodes() {
    return List.copyOf(nodes);
  }

  ActorSystem<Void> oldest() {
    return nodes.get(0);
  }

  ActorSystem<Void> youngest() {
    return nodes.get(nodes.size() - 1);
  }

  /** Returns how many rollbacks the nodes have seen, those that have gone included. */
  long rollbacks() {
    return everStarted.stream().mapToLong(node -> status(node).rollbacks()).sum();
  }

  void add(int count) {
    for (int i = 0; i < count; i++) {
      add("");
    }
  }

  /** Adds a node with settings of its own, and waits until it is up. */
  ActorSystem<Void> add(String settings) {
    ActorSystem<Void> node = start(settings);
    eventually().until(() -> Cluster.get(node).selfMember().status().equals(MemberStatus.up()));
    return node;
  }

  /** Adds a node, which may still be joining. */
  ActorSystem<Void> start(String settings) {
    Config own = ConfigFactory.load(ConfigFactory.parseString(settings).withFallback(config));
    ActorSystem<Void> node = ActorSystem.create(Behaviors.empty(), "test", own);
    nodes.add(node);
    everStarted.add(node);
    recorder.attach(node);
    Cluster.get(node).manager().tell(Join.create(oldest().address()));
    init.accept(node);
    return node;
  }

  void leave(ActorSystem<Void> node) {
    node.terminate();
    awaitEnd(node);
  }

  /** Has all nodes leave at the same time. */
  void leaveAll() {
    nodes.forEach(ActorSystem::terminate);
    nodes().forEach(this::awaitEnd);
  }

  /** Loses the node as a crash would: it says nothing more to anyone. Then it is downed. */
  void kill(ActorSystem<Void> node) throws InterruptedException {
    isolate(node);
    Groups.of(node).halt();
    nodes.forEach(any -> Cluster.get(any).manager().tell(new Down(node.address())));
    abort(node);
    awaitEnd(node);
  }

  /** Drops all packets between this node and the others. */
  void isolate(ActorSystem<Void> node) {
    cutOff(node, true);
  }

  void reconnect(ActorSystem<Void> node) {
    cutOff(node, false);
  }

  @SuppressWarnings("deprecation") // Artery's test mode takes the commands of classic remoting.
  private void cutOff(ActorSystem<Void> node, boolean cut) {
    var mode =
        cut
            ? ThrottlerTransportAdapter.blackholeThrottleMode()
            : ThrottlerTransportAdapter.unthrottledThrottleMode();
    var provider = (RemoteActorRefProvider) classic(node).provider();
    var both = ThrottlerTransportAdapter.bothDirection();
    for (ActorSystem<Void> other : nodes) {
      if (other != node) {
        provider
            .transport()
            .managementCommand(
                new ThrottlerTransportAdapter.SetThrottle(other.address(), both, mode));
      }
    }
  }

  void awaitEnd(ActorSystem<Void> node) {
    // Typed systems of one name are all equal, as references to their guardians.
    nodes.removeIf(any -> any.address().equals(node.address()));
    eventually().until(() -> node.getWhenTerminated().toCompletableFuture().isDone());
  }

  /** Stops all nodes as a power cut would. */
  void crash() throws InterruptedException {
    nodes.forEach(this::isolate);
    for (ActorSystem<Void> node : nodes) {
      Groups.of(node).halt();
    }
    nodes.forEach(TestCluster::abort);
    nodes().forEach(this::awaitEnd);
  }

  /** Stops the system with none of its coordinated shutdown. */
  private static void abort(ActorSystem<Void> node) {
    classic(node).finalTerminate();
  }

  private static ExtendedActorSystem classic(ActorSystem<?> node) {
    return (ExtendedActorSystem) node.classicSystem();
  }
}
