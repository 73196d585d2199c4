package io.pekkocic.tools.stores;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.store.files.SnapshotDirectory;
import io.pekkocic.internal.store.files.SnapshotFiles;
import io.pekkocic.internal.store.files.UnlockedDirectory;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The directory of the default store. */
record DirectoryStore(Path path) implements Store {

  @Override
  public ListedSnapshots openToRead() {
    return new UnlockedDirectory(path);
  }

  @Override
  public ListedSnapshots openToPin() {
    return new UnlockedDirectory(path);
  }

  @Override
  public List<LineCopy.Result> receive(List<LineCopy> copies) throws IOException {
    if (Files.exists(path)) {
      SnapshotFiles files = SnapshotFiles.list(path);
      for (LineCopy copy : copies) {
        copy.requireRoomIn(files, toString());
      }
    }
    List<Path> created = new ArrayList<>();
    Path next = SnapshotDirectory.lockFile(path.toAbsolutePath());
    for (; next != null && !Files.exists(next); next = next.getParent()) {
      created.add(next);
    }
    try (SnapshotDirectory target = lock()) {
      try {
        return LineCopy.write(copies, target, toString(), StoreTuning.DEFAULT);
      } catch (IOException | RuntimeException e) {
        created.forEach(DirectoryStore::deleteIfEmpty);
        throw e;
      }
    }
  }

  private SnapshotDirectory lock() throws IOException {
    try {
      return SnapshotDirectory.open(path);
    } catch (CheckpointException refusal) {
      // Its own words are for an application, and name a setting.
      String fault =
          refusal.getCause() == null ? "is in use by another process" : "cannot be written to";
      throw new CheckpointException(
          "The target, %s, %s. Copy to another directory.".formatted(this, fault), refusal);
    }
  }

  private static void deleteIfEmpty(Path created) {
    try {
      Files.deleteIfExists(created);
    } catch (IOException inUse) {
      // The failure of the copy is the one to report.
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
