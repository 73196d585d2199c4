package io.pekkocic.internal.store.files;

import com.sun.management.UnixOperatingSystemMXBean;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;

/**
 * A directory of snapshots that a running group may have locked. It sees each change as it is made,
 * and writes nothing but pins. For one thread.
 */
public final class UnlockedDirectory implements ListedSnapshots {
  private static final long USUAL_FILE_LIMIT = 1_024;

  private final SnapshotFiles files;
  private final long maxHeld = fileLimit() / 2;

  /** A file that is open can be read after it has been deleted. */
  private final Map<Path, FileChannel> held = new HashMap<>();

  public UnlockedDirectory(Path directory) {
    this.files = new SnapshotFiles(directory);
  }

  @Override
  public Set<String> streams() throws IOException {
    return SnapshotFiles.list(files.directory()).streams();
  }

  /** All that a listing names may be replaced before it is read, so two must agree on nothing. */
  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    NavigableSet<Long> previous = null;
    while (true) {
      NavigableSet<Long> listed = files.keysNow(stream).headSet(key, true);
      Optional<Snapshot> found = files.newestAmong(listed, stream);
      if (found.isPresent() || listed.equals(previous)) {
        return found;
      }
      previous = listed;
    }
  }

  @Override
  public Optional<Snapshot> exactly(String stream, long key) throws IOException {
    FileChannel open = held.get(files.file(stream, key));
    return open == null
        ? files.read(stream, key)
        : Optional.of(new Snapshot(stream, key, SnapshotFiles.bytesOf(open)));
  }

  @Override
  public boolean hold(String stream, long key) throws IOException {
    Path file = files.file(stream, key);
    try {
      if (held.size() < maxHeld && !held.containsKey(file)) {
        held.put(file, FileChannel.open(file));
      }
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    requirePins(snapshot.stream());
    files.write(snapshot);
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    requirePins(stream);
    Files.deleteIfExists(files.file(stream, key));
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    for (long older : files.keysNow(stream).headSet(key, true)) {
      delete(stream, older);
    }
  }

  @Override
  public void close() throws IOException {
    for (FileChannel open : held.values()) {
      open.close();
    }
  }

  private static void requirePins(String stream) {
    if (!Streams.holdsPins(stream)) {
      throw new IllegalStateException("Only the holder of the lock may write " + stream);
    }
  }

  private static long fileLimit() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? unix.getMaxFileDescriptorCount()
        : USUAL_FILE_LIMIT;
  }
}
