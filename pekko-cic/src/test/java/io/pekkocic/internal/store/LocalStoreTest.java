package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contract on Pekko's own store, which also pins the internal API that reaches plugins. */
class LocalStoreTest extends StoreContract {
  @TempDir static Path directory;
  private static TestPlugin plugin;

  @BeforeAll
  static void start() {
    plugin =
        new TestPlugin(
            "pekko.persistence.snapshot-store.local", Map.of("dir", directory.toString()));
  }

  @AfterAll
  static void stop() {
    plugin.close();
  }

  @Override
  Snapshots snapshots() {
    return plugin.snapshots();
  }

  @Test
  void noticesWhenThePluginItselfFallsBack() throws IOException {
    List<Model> lines = storeLines(2);
    String newest = "-lines-" + group.records().get(0).key() + "-";
    try (Stream<Path> files = Files.list(directory)) {
      Path file = files.filter(it -> it.toString().contains(newest)).findAny().orElseThrow();
      Files.write(file, new byte[0]);
    }

    assertRecovers(lines.get(0));
    assertThat(warnings.take()).singleElement().asString().contains("Falling back to line 1");
  }
}
