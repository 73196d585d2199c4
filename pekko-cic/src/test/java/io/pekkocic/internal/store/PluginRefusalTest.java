package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import io.pekkocic.CheckpointException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.dispatch.Futures;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.apache.pekko.persistence.snapshot.japi.SnapshotStore;
import org.junit.jupiter.api.Test;
import scala.concurrent.Future;

class PluginRefusalTest {

  @Test
  void refusesAPluginThatDoesNotExist() {
    assertRefused(Map.of("class", "no.such.Plugin"), "'plugin' cannot start");
  }

  @Test
  void refusesAPluginThatKeepsOneSnapshotPerId() {
    assertRefused(Map.of("class", OneSnapshot.class.getName(), "bounded", true), "keeps only one");
  }

  @Test
  void refusesAPluginThatIgnoresUpperBounds() {
    assertRefused(Map.of("class", OneSnapshot.class.getName(), "bounded", false), "upper bound");
  }

  @Test
  void aStoppedSystemIsAnUnreachableStore() {
    TestPlugin plugin = new TestPlugin("plugin", Map.of("class", OneSnapshot.class.getName()));
    plugin.close();

    assertThatIOException().isThrownBy(plugin.open()::load);
  }

  private static void assertRefused(Map<String, ?> settings, String cause) {
    try (TestPlugin plugin = new TestPlugin("plugin", settings)) {
      assertThatThrownBy(plugin.open()::load)
          .isInstanceOf(CheckpointException.class)
          .hasMessageContainingAll(cause, "pekko.cic.store.plugin");
    }
  }

  static final class OneSnapshot extends SnapshotStore {
    private final Map<String, SelectedSnapshot> latest = new HashMap<>();
    private final boolean bounded;

    OneSnapshot(Config config) {
      bounded = config.getBoolean("bounded");
    }

    @Override
    public Future<Optional<SelectedSnapshot>> doLoadAsync(String id, SnapshotSelectionCriteria by) {
      return Futures.successful(
          Optional.ofNullable(latest.get(id))
              .filter(found -> !bounded || found.metadata().sequenceNr() <= by.maxSequenceNr()));
    }

    @Override
    public Future<Void> doSaveAsync(SnapshotMetadata metadata, Object snapshot) {
      latest.put(metadata.persistenceId(), SelectedSnapshot.create(metadata, snapshot));
      return Futures.successful(null);
    }

    @Override
    public Future<Void> doDeleteAsync(SnapshotMetadata metadata) {
      return Futures.failed(new UnsupportedOperationException());
    }

    @Override
    public Future<Void> doDeleteAsync(String id, SnapshotSelectionCriteria criteria) {
      return Futures.failed(new UnsupportedOperationException());
    }
  }
}
