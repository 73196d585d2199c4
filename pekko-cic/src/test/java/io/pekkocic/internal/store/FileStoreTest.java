package io.pekkocic.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.files.SnapshotDirectory;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileStoreTest extends StoreContract {
  @TempDir static Path shared;
  private static TestPlugin plugin;

  @TempDir Path directory;

  @BeforeAll
  static void start() {
    plugin = fileStore(shared);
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
  void linesOutliveSystemsWithRealThreadsAndSizes() throws IOException {
    Model model = Model.EMPTY;
    for (int run = 0; run < 3; run++) {
      try (TestPlugin system = fileStore(directory.resolve("not/yet/there"));
          LineStore store = system.open()) {
        assertThat(Model.of(store.load()).contents()).isEqualTo(model.contents());
        for (int i = 0; i < 100; i++) {
          LineChanges changes =
              i % 30 == 0 ? Model.states(i, 2 * i, 3000, random) : model.randomChanges(random);
          store.commit(changes);
          model = model.after(changes);
        }
      }
    }
    assertThat(warnings.take()).isEmpty();
  }

  @Test
  void refusesASecondSystemAndThenASecondProcess() throws Exception {
    group.loaded();
    try (TestPlugin rival = fileStore(shared)) {
      assertThatThrownBy(rival.open()::load)
          .isInstanceOf(CheckpointException.class)
          .hasMessageContainingAll(shared.toString(), "in use by another actor system");
    }

    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String classPath = System.getProperty("java.class.path");
    Process rival =
        new ProcessBuilder(java.toString(), "-cp", classPath, Rival.class.getName(), shared + "")
            .redirectErrorStream(true)
            .start();

    assertThat(new String(rival.getInputStream().readAllBytes(), UTF_8))
        .contains("in use by another process");
    assertThat(rival.waitFor()).isNotZero();
  }

  @Test
  void refusesAPathThatIsAFile() throws IOException {
    try (TestPlugin system = fileStore(Files.createFile(directory.resolve("file")))) {
      assertThatThrownBy(system.open()::load)
          .isInstanceOf(CheckpointException.class)
          .hasMessageContainingAll("not a directory", "pekko.cic.file-store.dir");
    }
  }

  @Test
  void deletesUnfinishedFilesAndNothingElse() throws IOException {
    String name = Snapshot.name(group.streams().lines(), 1);
    Path unfinished = Files.createFile(directory.resolve(name + ".tmp"));
    Path foreign = Files.createFile(directory.resolve("cic-notes.tmp"));

    SnapshotDirectory.open(directory).close();

    assertThat(unfinished).doesNotExist();
    assertThat(foreign).exists();
  }

  @Test
  void commitsResumeWhenTheDirectoryComesBack() throws IOException {
    Path here = directory.resolve("store");
    Path away = directory.resolve("away");
    LineChanges changes = Model.states(0, 1, 10, random);
    try (TestPlugin system = fileStore(here);
        LineStore store = system.open()) {
      store.load();

      Files.move(here, away);
      for (int i = 0; i < 30; i++) { // Enough to open the circuit breaker.
        assertThatIOException().isThrownBy(() -> store.commit(changes));
      }
      Files.move(away, here);

      await().ignoreException(IOException.class).until(() -> store.commit(changes).line() > 0);
    }
  }

  @Test
  void aStorePutInTheDirectorysPlaceIsLockedAndReadAgain() throws IOException {
    Path copy = directory.resolve("copy");
    Path here = directory.resolve("store");
    Path away = directory.resolve("away");
    LineChanges changes = Model.states(0, 1, 10, random);
    try (TestPlugin system = fileStore(here);
        LineStore store = system.open()) {
      store.load();
      try (SnapshotDirectory other = SnapshotDirectory.open(copy)) {
        new TestGroup(other).loaded();
        new TestGroup(other).loaded();
      }
      Files.move(here, away);
      Files.move(copy, here);

      assertThatThrownBy(() -> store.commit(changes)).hasMessageContaining("Another process");
    }
  }

  static TestPlugin fileStore(Path directory) {
    return new TestPlugin("pekko.cic.file-store", Map.of("dir", directory.toString()));
  }

  static final class Rival {
    private Rival() {}

    public static void main(String[] args) throws IOException {
      SnapshotDirectory.open(Path.of(args[0])).close();
    }
  }
}
