package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.collect;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.cluster.wire.Link;
import io.pekkocic.testkit.TestStore;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.apache.pekko.actor.AllDeadLetters;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.WrappedMessage;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whatever befalls the cluster while tokens are under way, each arrives once and in order. */
final class ClusterUnderLoadTest {
  private final TestStore store = new TestStore();
  private final RelayRun run = new RelayRun();
  private TestCluster cluster;

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void joiningRebalancingAndLeavingRollNothingBack() {
    start(2, "pekko.cic.protocol = fi");
    ActorSystem<Void> joiner = cluster.add("");
    eventually().until(() -> run.hasRunOn(joiner));
    cluster.leave(cluster.nodes().get(1));
    run.awaitProgress();
    cluster.leave(cluster.oldest());

    run.finishExactly(joiner);
    assertThat(run.handled()).isEqualTo(RelayRun.TOKENS);
    assertThat(cluster.rollbacks()).isZero();
    assertThat(cluster.recorder.history()).hasForcedCheckpoints().hasNoUselessCheckpoints();
  }

  @Test
  void failuresRollBackAcrossNodesWhileEntitiesMove() {
    run.failOneIn(97);
    start(1, "");
    cluster.add(2);
    eventually().until(() -> cluster.nodes().stream().allMatch(run::hasRunOn));
    run.awaitProgress();
    cluster.leave(cluster.oldest());
    run.failOneIn(997);

    run.finishExactly(cluster.youngest());
    assertThat(cluster.nodes()).allMatch(node -> status(node).rollbacks() > 0);
    assertThat(cluster.recorder.history()).hasNoUselessCheckpoints();
  }

  @Test
  void survivesAKilledNodeAndThenAKilledCoordinator() throws InterruptedException {
    start(3, "");
    ActorSystem<Void> survivor = cluster.youngest();
    run.failOneIn(499);

    for (ActorSystem<Void> victim : List.of(cluster.nodes().get(1), cluster.oldest())) {
      assertThat(run.hasRunOn(victim)).isTrue();
      cluster.isolate(victim);
      CompletableFuture<Done> tooLate = commit(survivor);
      cluster.kill(victim);
      assertThat(tooLate)
          .failsWithin(PATIENCE)
          .withThrowableThat()
          .withMessageContaining("lost a node");
      assertThat(commit(survivor)).succeedsWithin(PATIENCE);
      run.awaitProgress();
    }

    run.finishExactly(survivor);
    assertThat(status(survivor).lastRecovery().orElseThrow().replayedMessages()).isPositive();
  }

  @Test
  void theResolverSettlesAPartitionThatCutsOffTheCoordinator() {
    start(
        3,
        """
        pekko.cluster {
          downing-provider-class = org.apache.pekko.cluster.sbr.SplitBrainResolverProvider
          split-brain-resolver { stable-after = 2s, down-all-when-unstable = off }
          failure-detector.acceptable-heartbeat-pause = 3s
        }
        """);
    ActorSystem<Void> minority = cluster.oldest();

    cluster.isolate(minority);
    CompletableFuture<Done> cutOff = commit(minority);
    cluster.awaitEnd(minority);

    assertThat(cutOff).failsWithin(PATIENCE);
    run.finishExactly(cluster.youngest());
    assertThat(cluster.nodes()).hasSize(2).allMatch(node -> status(node).rollbacks() > 0);
  }

  @Test
  void droppedPacketsAndAStoreOutageOnlyDelay() {
    start(2, "");
    ActorSystem<Void> node = cluster.youngest();
    assertThat(run.hasRunOn(node)).isTrue();

    long resentBefore = resentBy(node);
    cluster.isolate(node);
    CompletableFuture<Done> acrossTheGap = commit(node);
    eventually().until(() -> resentBy(node) >= resentBefore + 6);
    assertThat(acrossTheGap).isNotDone();
    cluster.reconnect(node);
    assertThat(acrossTheGap).succeedsWithin(PATIENCE);

    store.failWrites();
    eventually().until(() -> cluster.nodes().stream().noneMatch(any -> status(any).isHealthy()));
    CompletableFuture<Done> duringTheOutage = commit(node);
    run.awaitProgress();
    assertThat(duringTheOutage).isNotDone();
    store.heal();
    assertThat(duringTheOutage).succeedsWithin(PATIENCE);

    run.finishExactly(node);
    assertThat(run.handled()).isEqualTo(RelayRun.TOKENS);
    assertThat(cluster.rollbacks()).isZero();
    assertThat(cluster.nodes()).allMatch(any -> status(any).isHealthy());
  }

  @Test
  void aCleanRestartWithFewerNodesRepeatsNothing() {
    start(3, "");

    cluster.leaveAll();
    cluster.add(1);

    run.finishExactly(cluster.youngest());
    assertThat(run.handled()).isEqualTo(RelayRun.TOKENS);
    assertThat(cluster.rollbacks()).isZero();
  }

  @Test
  void afterACrashMoreNodesWakeEntitiesWithMailThoughShardingDropsRequests()
      throws InterruptedException {
    start(1, "");
    store.crash();
    cluster.crash();

    // The first node has the coordinator and no shards, so its tiny buffer must overflow.
    String settings =
        "pekko.cluster { sharding { buffer-size = 10, role = host }, singleton.role = first }\n";
    store.failReads();
    ActorSystem<Void> first = cluster.add(settings + "pekko.cluster.roles = [first]");
    Queue<AllDeadLetters> dropped = collect(first, AllDeadLetters.class);
    eventually().until(() -> status(first).lastFailure().isPresent());
    store.heal();
    eventually()
        .until(
            () ->
                dropped.stream().map(WrappedMessage::unwrap).anyMatch(Identify.class::isInstance));
    cluster.add(settings + "pekko.cluster.roles = [host]");
    cluster.add(settings + "pekko.cluster.roles = [host]");

    run.finishExactly(first);
    assertThat(status(first).lastRecovery().orElseThrow().replayedMessages()).isPositive();
  }

  private void start(int nodes, String settings) {
    cluster = new TestCluster(store, settings, run::init);
    cluster.add(nodes);
    run.start(cluster.youngest());
    eventually().until(() -> cluster.nodes().stream().allMatch(run::hasRunOn));
    run.awaitProgress();
  }

  private static long resentBy(ActorSystem<?> node) {
    return Heap.of(node).all(Link.class).stream().mapToLong(Link::resent).sum();
  }
}
