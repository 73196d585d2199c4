package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.Puppet.cue;
import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.TestStore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** An entity that wants the next round before the present one has ended. */
final class BackToBackRoundsTest {
  private final TestStore store = new TestStore();
  private final AtomicBoolean confirmed = new AtomicBoolean();
  private final TestCluster cluster =
      new TestCluster(
          store,
          "pekko.cluster.sharding.rebalance-interval = 1h",
          node -> Puppet.init(node, this::act));

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void letNodesJoinAndLeave() {
    ActorSystem<Void> oldest = cluster.add("");
    cue(oldest, "loop", "again");
    eventually().untilTrue(confirmed);

    ActorSystem<Void> joiner = cluster.add("");
    assertThat(commit(joiner)).succeedsWithin(PATIENCE);
    cluster.leave(joiner);

    assertThat(commit(oldest)).succeedsWithin(PATIENCE);
    assertThat(cluster.rollbacks()).isZero();
  }

  private void act(Puppet puppet, String cue) throws InterruptedException {
    puppet.member.afterCommit(() -> confirmed.set(true));
    cue(puppet.node, "loop", cue);
    // Outlasts the last line's write, which the next round would otherwise wait for.
    Thread.sleep(50);
  }
}
