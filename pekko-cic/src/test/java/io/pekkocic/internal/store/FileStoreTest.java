package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileStoreTest {
  private static final StoreSettings SETTINGS =
      new StoreSettings("pekko.cic.file-store", 2, Duration.ofSeconds(20), OptionalLong.empty());

  @TempDir Path directory;

  @Test
  void linesOutliveTheSystemThatHasTheDirectoryToItself() throws IOException {
    Random random = new Random(1);
    Model model = Model.EMPTY;
    for (int run = 0; run < 3; run++) {
      ActorTestKit kit = system();
      ActorTestKit rival = system();
      try (LineStore store = LineStores.open(kit.system(), "bank", SETTINGS)) {
        assertThat(Model.of(store.load()).contents()).isEqualTo(model.contents());
        assertThatThrownBy(LineStores.open(rival.system(), "other", SETTINGS)::load)
            .isInstanceOf(CheckpointException.class)
            .hasMessageContainingAll(directory.toString(), "in use by another actor system");
        for (int i = 0; i < 100; i++) {
          LineChanges changes =
              i % 30 == 0 ? Model.states(i, 2 * i, 3000, random) : model.randomChanges(random);
          store.commit(changes);
          model = model.after(changes);
        }
      } finally {
        kit.shutdownTestKit();
        rival.shutdownTestKit();
      }
    }
  }

  private ActorTestKit system() {
    return ActorTestKit.create(
        ConfigFactory.parseMap(Map.of("pekko.cic.file-store.dir", directory.toString())));
  }
}
