package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.FormatOneEntity.HOPS;
import static io.pekkocic.acceptance.cluster.FormatOneEntity.RING;
import static io.pekkocic.acceptance.cluster.FormatOneEntity.TOKENS;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.GroupStatus;
import io.pekkocic.acceptance.cluster.FormatOneEntity.Command;
import io.pekkocic.acceptance.cluster.FormatOneEntity.Reading;
import io.pekkocic.internal.store.files.SnapshotFiles;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.PluginSnapshots;
import io.pekkocic.testkit.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Every release must open {@code format-1-cluster}. Two nodes of release 0.1.0 wrote it, and died
 * with all tokens under way. Never write those files again.
 */
final class FormatOneClusterTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1-cluster");

  private final TestStore store = new TestStore();
  private final TestCluster cluster = new TestCluster(store, "", FormatOneEntity::init);

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void statesReferencesAndMessagesInTransitComeBack() throws Exception {
    fillStore();
    cluster.add(2);
    ActorSystem<Void> node = cluster.oldest();
    eventually().until(() -> TestCluster.status(node).lastRecovery().isPresent());
    GroupStatus.Recovery recovery = TestCluster.status(node).lastRecovery().orElseThrow();
    assertThat(recovery.members()).isEqualTo(RING);
    assertThat(recovery.replayedMessages()).isEqualTo(TOKENS);

    FormatOneEntity.at(node, 1).tell(new FormatOneEntity.Greet());
    awaitWholeRing(node);
    TestCluster.commit(node).join();
    cluster.crash();

    // The line is now of both formats.
    awaitWholeRing(cluster.add(""));
  }

  private static void awaitWholeRing(ActorSystem<?> node) {
    for (int place = 0; place < RING; place++) {
      String text = FormatOneEntity.text(place);
      var notes = place == 0 ? List.of(text, "direct", "adapted") : List.of(text);
      var entity = FormatOneEntity.at(node, place);
      eventually()
          .pollDelay(Duration.ZERO)
          .untilAsserted(
              () ->
                  assertThat(TestCluster.<Command, Reading>ask(entity, FormatOneEntity.Read::new))
                      .isEqualTo(new Reading(TOKENS * HOPS / RING, notes)));
    }
  }

  private void fillStore() throws IOException {
    ActorTestKit kit = ActorTestKit.create(store.config());
    try {
      String id = store.config().getString("pekko.cic.store.plugin");
      var plugin = new PluginSnapshots(kit.system().classicSystem(), id, TestCluster.PATIENCE);
      SnapshotFiles files = SnapshotFiles.list(FIXTURE);
      for (String stream : files.streams()) {
        for (Snapshot snapshot : files.newestFirst(stream)) {
          plugin.save(snapshot);
        }
      }
    } finally {
      kit.shutdownTestKit();
    }
  }
}
