package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.collect;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.cluster.Counter.Add;
import io.pekkocic.acceptance.cluster.Counter.AddAndConfirm;
import io.pekkocic.acceptance.cluster.Counter.Command;
import io.pekkocic.acceptance.cluster.Counter.Finish;
import io.pekkocic.acceptance.cluster.Counter.Kind;
import io.pekkocic.acceptance.cluster.Counter.Name;
import io.pekkocic.acceptance.cluster.Counter.Passivate;
import io.pekkocic.acceptance.cluster.Counter.Poison;
import io.pekkocic.acceptance.cluster.Counter.Publish;
import io.pekkocic.acceptance.cluster.Counter.Subscribe;
import io.pekkocic.acceptance.cluster.Counter.Tell;
import io.pekkocic.acceptance.cluster.Counter.Total;
import io.pekkocic.acceptance.cluster.Counter.Watch;
import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.testkit.TestStore;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.AllDeadLetters;
import org.apache.pekko.actor.WrappedMessage;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Entities' comings and goings, on two nodes with shards and one that has only proxies. */
final class EntityLifeTest {
  private static final TestStore STORE = new TestStore();
  private static final Watch WATCH = new Watch();
  private static final Name MESSENGER = new Name(Kind.SUPERVISED, "messenger");
  private static TestCluster cluster;
  private static ActorSystem<Void> proxy;

  @BeforeAll
  static void start() {
    cluster =
        new TestCluster(
            STORE,
            """
            pekko.cic.recovery.max-attempts = 3
            pekko.cluster.roles = [host]
            pekko.cluster.sharding { role = host, rebalance-interval = 1h }
            """,
            node -> Counter.initAll(node, WATCH));
    cluster.add(2);
    proxy = cluster.add("pekko.cluster.roles = []");
    MESSENGER.read(proxy);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    cluster.crash();
    STORE.close();
  }

  @Test
  void passivatedEntitiesLeaveNothingInMemoryAndLoadOnDemand() {
    List<Name> ghosts =
        Stream.of(Kind.values())
            .flatMap(kind -> IntStream.range(0, 20).mapToObj(i -> new Name(kind, "ghost " + i)))
            .toList();
    ghosts.forEach(ghost -> tellAsMember(ghost, new Add(7)));
    ghosts.forEach(ghost -> WATCH.awaitTotal(ghost, 7));
    assertThat(Heap.of(cluster.oldest()).has("Register")).isTrue();
    assertThat(cluster.nodes().subList(0, 2)).allMatch(node -> !ghostsOn(node).isEmpty());

    // The dozy ones have had no message but a member's, and are left to sharding.
    ghosts.stream()
        .filter(ghost -> ghost.kind() != Kind.DOZY)
        .forEach(ghost -> tellAsMember(ghost, new Passivate()));
    ghosts.forEach(WATCH::awaitStopped);

    for (ActorSystem<Void> node : cluster.nodes()) {
      eventually().untilAsserted(() -> assertThat(ghostsOn(node)).isEmpty());
    }
    ghosts.forEach(ghost -> tellAsMember(ghost, new Add(1)));
    ghosts.forEach(ghost -> WATCH.awaitTotal(ghost, 8));
  }

  @Test
  void mailFromMembersKeepsAnEntityFromIdlePassivation() {
    Name busy = new Name(Kind.DOZY, "busy");
    Name idle = new Name(Kind.DOZY, "idle");
    AtomicInteger sent = new AtomicInteger();

    for (int spell = 0; spell < 2; spell++) {
      idle.read(proxy);
      eventually()
          .until(
              () -> {
                tellAsMember(busy, new Add(1));
                sent.incrementAndGet();
                return commit(proxy).thenApply(done -> !WATCH.running.containsKey(idle)).join();
              });
    }

    WATCH.awaitTotal(busy, sent.get());
    assertThat(WATCH.starts.get(busy)).isLessThan(WATCH.starts.get(idle));
  }

  @Test
  void aFinishedEntityLosesItsStateAndLaterMailStartsANewOne() {
    Name mortal = new Name(Kind.SUPERVISED, "mortal");
    tellAsMember(mortal, new Add(5));
    tellAsMember(mortal, new Finish());
    tellAsMember(mortal, new Add(2));
    WATCH.awaitTotal(mortal, 2);

    tellAsMember(mortal, new Finish());
    WATCH.awaitStopped(mortal);
    for (ActorSystem<Void> node : cluster.nodes()) {
      eventually().untilAsserted(() -> assertThat(tracesOn(node, "mortal")).isEmpty());
    }
    assertThat(mortal.read(proxy)).isZero();
  }

  @Test
  void referencesAndAdaptersFollowAnEntityAcrossNodesTypesAndPassivation() {
    Name publisher = new Name(Kind.UNSUPERVISED, "publisher");
    List<Name> subscribers =
        Stream.of(
                "a/b",
                "/",
                "a b+c%20",
                "*",
                "..",
                "$$a-adapter",
                "#1?",
                "\"\n'",
                "Zoë 🦊",
                "x".repeat(1_000),
                "1",
                "2")
            .map(id -> new Name(Kind.SUPERVISED, id))
            .toList();
    subscribers.forEach(subscriber -> tellAsMember(subscriber, new Subscribe(publisher)));
    WATCH.awaitTotal(publisher, subscribers.size());
    assertThat(subscribers.stream().map(WATCH.running::get).distinct()).hasSize(2);

    tellAsMember(publisher, new Publish());
    subscribers.forEach(subscriber -> WATCH.awaitTotal(subscriber, 2L * subscribers.size()));

    List<Name> all = Stream.concat(subscribers.stream(), Stream.of(publisher)).toList();
    all.forEach(name -> tellAsMember(name, new Passivate()));
    all.forEach(WATCH::awaitStopped);
    tellAsMember(publisher, new Publish());
    subscribers.forEach(subscriber -> WATCH.awaitTotal(subscriber, 4L * subscribers.size()));
  }

  @Test
  void mailWithNoEntityIdIsDroppedAsShardingWould() {
    var perNode =
        cluster.nodes().stream().map(node -> collect(node, AllDeadLetters.class)).toList();

    tellAsMember(new Name(Kind.SUPERVISED, ""), new Add(1));

    eventually()
        .until(
            () ->
                perNode.stream()
                    .flatMap(Queue::stream)
                    .anyMatch(letter -> WrappedMessage.unwrap(letter).equals(new Add(1))));
  }

  @ParameterizedTest
  @EnumSource(names = {"SUPERVISED", "UNSUPERVISED"})
  void aPoisonMessageIsGivenUpWithAllItsEffectsAndHeldReplies(Kind kind) {
    Name victim = new Name(kind, "victim");
    Name infected = new Name(kind, "infected");
    TestProbe<Total> client = TestProbe.create(proxy);

    tellAsMember(victim, new Add(1));
    tellAsMember(victim, new Poison(infected, client.ref()));
    tellAsMember(victim, new Tell(infected, new AddAndConfirm(5, client.ref())));

    client.expectMessage(PATIENCE, new Total(5));
    victim.on(proxy).tell(new AddAndConfirm(2, client.ref()));
    client.expectMessage(PATIENCE, new Total(3));
    assertThat(WATCH.poisonings).containsEntry(victim, 3);
  }

  @Test
  void aCommitOnAnyNodeCoversWorkOnTheOthers() {
    Name counter = new Name(Kind.SUPERVISED, "committed");
    counter.read(proxy);
    STORE.failWrites();
    CompletableFuture<Done> stored;
    try {
      counter.on(proxy).tell(new Add(1));
      WATCH.awaitTotal(counter, 1);
      stored = commit(proxy);
      eventually().until(() -> !status(proxy).isHealthy());
      assertThat(stored).isNotDone();
    } finally {
      STORE.heal();
    }
    assertThat(stored).succeedsWithin(PATIENCE);
  }

  private static void tellAsMember(Name to, Command message) {
    MESSENGER.on(proxy).tell(new Tell(to, message));
  }

  private static List<String> ghostsOn(ActorSystem<?> node) {
    return tracesOn(node, "ghost");
  }

  /** Returns how the library holds the ids or the actors of the entities with this word. */
  private static List<String> tracesOn(ActorSystem<?> node, String word) {
    return Heap.of(node)
        .pathsTo(
            any ->
                (any instanceof ActorEndpoint actor ? actor.ref().toString() : any)
                        instanceof String text
                    && text.contains(word));
  }
}
