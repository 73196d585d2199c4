package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.Puppet.cue;
import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.round;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.TestStore;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node that starts on the host and port of one that has left. */
final class ReusedAddressTest {
  // While the cluster has no usher, new nodes stay joining.
  private static final String USHER = "pekko.cluster.roles = [usher]";

  private final TestStore store = new TestStore();
  private final Queue<String> cues = new ConcurrentLinkedQueue<>();
  private final CountDownLatch released = new CountDownLatch(1);
  private final TestCluster cluster =
      new TestCluster(
          store,
          """
          pekko.cluster.role.usher.min-nr-of-members = 1
          pekko.cic.commit.interval = 1h
          """,
          node -> Puppet.init(node, this::act));

  @AfterEach
  void stop() throws InterruptedException {
    released.countDown();
    cluster.crash();
    store.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void joinsWithNoRollback(boolean duringARound) {
    ActorSystem<Void> oldest = cluster.start("");
    int port = portOfANodeThatHasLeft();
    makeTheStoreFail();
    if (duringARound) {
      holdARoundOpen();
    }

    ActorSystem<Void> heir = cluster.start("pekko.remote.artery.canonical.port = " + port);
    // Only the answer to its greeting tells it of the store.
    eventually().until(() -> status(heir).lastFailure().orElse("").contains("store is failing"));
    assertThat(Cluster.get(heir).selfMember().status()).isEqualTo(MemberStatus.joining());
    cluster.add(USHER);
    store.heal();
    released.countDown();

    assertThat(commit(heir)).succeedsWithin(PATIENCE);
    assertThat(commit(oldest)).succeedsWithin(PATIENCE);
    assertThat(cluster.rollbacks()).isZero();
  }

  private int portOfANodeThatHasLeft() {
    ActorSystem<Void> node = cluster.add(USHER);
    int port = node.address().getPort().orElseThrow();
    assertThat(commit(node)).succeedsWithin(PATIENCE);
    cluster.leave(node);
    eventually().until(() -> Cluster.get(cluster.oldest()).state().members().size() == 1);
    return port;
  }

  private void makeTheStoreFail() {
    // A shard gets its node only with a record.
    cue(cluster.oldest(), "one", "start");
    eventually().until(() -> cues.contains("start"));
    store.failWrites();
    cue(cluster.oldest(), "one", "work");
    eventually().until(() -> cues.contains("work"));
    var unused = commit(cluster.oldest());
    eventually().until(() -> status(cluster.oldest()).failedCommits() > 0);
  }

  private void holdARoundOpen() {
    cue(cluster.oldest(), "one", "block");
    eventually().until(() -> cues.contains("block"));
    long before = round(cluster.oldest());
    var unused = commit(cluster.oldest());
    eventually().until(() -> round(cluster.oldest()) > before);
  }

  private void act(Puppet puppet, String cue) throws InterruptedException {
    puppet.state = cue;
    cues.add(cue);
    if (cue.equals("block")) {
      released.await();
    }
  }
}
