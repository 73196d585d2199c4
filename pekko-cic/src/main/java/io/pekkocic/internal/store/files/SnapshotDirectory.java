package io.pekkocic.internal.store.files;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** A directory of snapshots, with the lock that makes this process its only writer of lines. */
public final class SnapshotDirectory implements Snapshots, Closeable {
  private final DirectoryLock lock;
  private final SnapshotFiles files;

  private SnapshotDirectory(DirectoryLock lock, SnapshotFiles files) {
    this.lock = lock;
    this.files = files;
  }

  /** Creates the directory if need be, locks it, and deletes unfinished files. */
  public static SnapshotDirectory open(Path path) throws IOException {
    Path directory = path.toAbsolutePath();
    DirectoryLock lock = createAndLock(directory);
    try {
      deleteUnfinished(directory);
      return new SnapshotDirectory(lock, SnapshotFiles.list(directory));
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** The file that opening a directory leaves in it. */
  public static Path lockFile(Path directory) {
    return directory.resolve(DirectoryLock.FILE);
  }

  /** False if the directory has been emptied or swapped, so that it must be opened again. */
  public boolean isLocked() {
    return lock.isInPlace();
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    return files.floor(stream, key);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    files.write(snapshot);
  }

  /** Deletions are not synced: a file that returns after a power cut is only garbage. */
  @Override
  public void delete(String stream, long key) throws IOException {
    Files.deleteIfExists(files.file(stream, key));
    files.keys(stream).remove(key);
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    for (long older : files.keys(stream).headSet(key, true)) {
      delete(stream, older);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static void deleteUnfinished(Path directory) throws IOException {
    Pattern name =
        Pattern.compile(SnapshotFiles.NAME.pattern() + Pattern.quote(SnapshotFiles.UNFINISHED));
    try (DirectoryStream<Path> all = Files.newDirectoryStream(directory)) {
      for (Path file : all) {
        if (name.matcher(String.valueOf(file.getFileName())).matches()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  private static DirectoryLock createAndLock(Path directory) throws IOException {
    try {
      create(directory);
      return DirectoryLock.acquire(directory);
    } catch (FileAlreadyExistsException | AccessDeniedException e) {
      throw new CheckpointException(
          ("%s is not a directory that this process can write to (%s). Set"
                  + " pekko.cic.file-store.dir to one.")
              .formatted(directory, e),
          e);
    }
  }

  private static void create(Path directory) throws IOException {
    Path parent = directory.getParent();
    if (parent != null && !Files.isDirectory(directory)) {
      create(parent);
      Files.createDirectories(directory);
      SnapshotFiles.sync(parent);
    }
  }
}
