package io.pekkocic.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.files.SnapshotDirectory;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredRef.Kind;
import io.pekkocic.internal.store.format.StoredValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open the store in {@code format-1}. Never write those files again. */
class FormatOneTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1");
  private static final String GROUP = "Format 1 / 形式";

  @TempDir Path directory;

  @Test
  void opensTheStoreOfTheFirstRelease() throws IOException {
    try (Stream<Path> files = Files.list(FIXTURE)) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }
    Model expected = Model.EMPTY;
    for (LineChanges changes : commits()) {
      expected = expected.after(changes);
    }

    try (SnapshotDirectory store = SnapshotDirectory.open(directory)) {
      assertThat(new TestGroup(store, GROUP, 2).recovered().contents())
          .isEqualTo(expected.contents());
    }
  }

  /** What the fixture was written from: pieces, a split block, inherited parts and a tombstone. */
  static List<LineChanges> commits() {
    List<StoredRef> refs =
        List.of(
            new StoredRef(Kind.MEMBER, "large"),
            new StoredRef(Kind.MESSAGE_ADAPTER, "parent"),
            new StoredRef(Kind.OTHER, "pekko://system/user/outsider"));
    StoredValue value = new StoredValue(-7, "example.Value", "bytes".getBytes(UTF_8), refs);
    List<StoredMessage> messages =
        List.of(new StoredMessage("large", false, value), new StoredMessage("\ud800", true, value));
    StoredMember parent =
        new StoredMember("parent", null, false, value, List.of(value), Map.of("child", "\ud800"));
    StoredMember child = new StoredMember("\ud800", "parent", true, null, List.of(), Map.of());
    StoredMember large = Model.member("large", "0123456789".repeat(150).getBytes(UTF_8));
    return List.of(
        new LineChanges(
            List.of(parent, large, Model.member("removed", new byte[1])),
            Map.of("parent", List.of(new MessageBatch(1, 0, () -> messages))),
            Set.of()),
        new LineChanges(
            List.of(child),
            Map.of(
                "parent", List.of(new MessageBatch(1, 1, () -> messages)),
                "absent", List.of(new MessageBatch(300, 0, () -> messages.subList(0, 1)))),
            Set.of("removed")));
  }
}
