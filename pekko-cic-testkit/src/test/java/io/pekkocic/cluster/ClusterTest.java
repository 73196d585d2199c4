package io.pekkocic.cluster;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.testkit.TestStore;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

final class ClusterTest {
  private static final int HOPS = 2_000;

  private final TestStore store = new TestStore();
  private final AtomicLong handled = new AtomicLong();
  // Tokens crawl until a test has done its damage, so that the damage is done mid-run.
  private volatile boolean crawling = true;
  private volatile long failOneIn = Long.MAX_VALUE;
  private TestCluster cluster;

  @AfterEach
  void stop() {
    cluster.close();
    store.close();
  }

  @Test
  void nodesJoinAndLeaveUnderLoadWithNoRollback() {
    start(2, "pekko.cic.protocol = fi");
    cluster.add(1);
    cluster.leave(cluster.nodes().get(1));
    cluster.leave(cluster.nodes().get(0));

    awaitExactTotal();
    assertThat(handled).hasValue(Relay.SIZE * HOPS);
    assertThat(CheckpointGroup.get(cluster.youngest()).status().rollbacks()).isZero();
    assertThat(cluster.recorder.history()).hasForcedCheckpoints().hasNoUselessCheckpoints();
  }

  @Test
  void survivesTheLossOfANodeAndThenOfTheCoordinator() throws InterruptedException {
    start(3, "");
    cluster.kill(cluster.nodes().get(1));
    awaitProgress();
    cluster.kill(cluster.nodes().get(0));

    awaitExactTotal();
    assertThat(CheckpointGroup.get(cluster.youngest()).status().rollbacks()).isPositive();
  }

  @Test
  void failuresRollBackAcrossNodes() {
    failOneIn = 997;
    start(3, "");

    awaitExactTotal();
    assertThat(CheckpointGroup.get(cluster.youngest()).status().rollbacks()).isPositive();
    assertThat(cluster.recorder.history()).hasNoUselessCheckpoints();
  }

  private void start(int nodes, String settings) {
    String common =
        """
        pekko.cic.checkpoint.messages = 50
        pekko.actor.serialization-bindings { "io.pekkocic.cluster.Relay$Remote" = jackson-cbor }
        """;
    cluster =
        new TestCluster(
            ConfigFactory.parseString(common + settings).withFallback(store.config()),
            node -> CheckpointedSharding.init(node, Relay.entity(this::midway)));
    cluster.add(nodes);
    await()
        .atMost(TestCluster.PATIENCE)
        .ignoreException(CompletionException.class)
        .until(
            () -> Relay.askAll(cluster.youngest(), to -> new Relay.Start(HOPS, to)).join() != null);
  }

  private void midway() {
    if (crawling) {
      LockSupport.parkNanos(20_000_000);
    }
    if (handled.incrementAndGet() % failOneIn == 0) {
      throw new IllegalStateException("on purpose");
    }
  }

  private void awaitProgress() {
    await()
        .atMost(TestCluster.PATIENCE)
        .ignoreException(CompletionException.class)
        .until(
            () -> {
              CheckpointGroup.get(cluster.youngest()).commit().toCompletableFuture().join();
              return true;
            });
    long before = handled.get();
    await().atMost(TestCluster.PATIENCE).until(() -> handled.get() > before + 50);
  }

  private void awaitExactTotal() {
    assertThat(handled).as("the run is still under way").hasValueLessThan(Relay.SIZE * HOPS);
    crawling = false;
    await()
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(200))
        .ignoreException(CompletionException.class)
        .untilAsserted(
            () ->
                assertThat(Relay.askAll(cluster.youngest(), Relay.Report::new).join())
                    .isEqualTo(new Relay.Tally(Relay.SIZE * HOPS, Relay.SIZE * HOPS, 0)));
  }
}
