package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.Puppet.cue;
import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.round;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.TestStore;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A commit asks for a round beyond the one that follows the rollback. */
final class CommitDuringRollbackTest {
  private final TestStore store = new TestStore();
  private final Queue<String> cues = new ConcurrentLinkedQueue<>();
  private final CountDownLatch released = new CountDownLatch(1);
  private final AtomicBoolean thrown = new AtomicBoolean();
  private final TestCluster cluster =
      new TestCluster(
          store,
          "pekko.cic.commit { interval = 1h, max-lag = off }",
          node -> Puppet.init(node, this::act));

  @AfterEach
  void stop() throws InterruptedException {
    released.countDown();
    cluster.crash();
    store.close();
  }

  @Test
  void completesAndSoDoLaterOnes() {
    ActorSystem<Void> node = cluster.add("");
    cue(node, "slow", "block");
    eventually().until(() -> cues.contains("block"));
    long before = round(node);
    cue(node, "faulty", "throw");
    eventually().until(() -> round(node) > before);

    var stored = commit(node);
    released.countDown();

    assertThat(stored).succeedsWithin(PATIENCE);
    assertThat(commit(node)).succeedsWithin(PATIENCE);
    assertThat(cluster.rollbacks()).isOne();
  }

  private void act(Puppet puppet, String cue) throws InterruptedException {
    cues.add(cue);
    if (cue.equals("block")) {
      released.await();
    } else if (!thrown.getAndSet(true)) {
      throw new IllegalStateException("on purpose");
    }
  }
}
