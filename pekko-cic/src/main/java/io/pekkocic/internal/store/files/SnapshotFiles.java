package io.pekkocic.internal.store.files;

import static java.util.stream.Collectors.toSet;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The snapshots in a directory, one file each, listed once. It takes no lock and writes nothing.
 */
public final class SnapshotFiles implements ListedSnapshots {
  static final Pattern NAME = Pattern.compile("(cic-[a-z0-9-]+)\\.([0-7][0-9a-f]{15})");

  /** Far above any snapshot of ours. A larger file counts as damaged without being read. */
  private static final long MAX_FILE_BYTES = 1L << 30;

  private final Path directory;
  private final Map<String, NavigableSet<Long>> keys = new ConcurrentHashMap<>();

  private SnapshotFiles(Path directory) {
    this.directory = directory;
  }

  /** Lists a directory. Files that are not named like snapshots are ignored. */
  public static SnapshotFiles list(Path directory) throws IOException {
    SnapshotFiles files = new SnapshotFiles(directory);
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        Matcher name = NAME.matcher(String.valueOf(entry.getFileName()));
        if (name.matches()) {
          files.keys(name.group(1)).add(HexFormat.fromHexDigitsToLong(name.group(2)));
        }
      }
    }
    return files;
  }

  @Override
  public Set<String> streams() {
    return keys.keySet().stream().filter(stream -> !keys(stream).isEmpty()).collect(toSet());
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    for (long found : keys(stream).headSet(key, true).descendingSet()) {
      Path file = file(stream, found);
      try {
        byte[] bytes = Files.size(file) > MAX_FILE_BYTES ? new byte[0] : Files.readAllBytes(file);
        return Optional.of(new Snapshot(stream, found, bytes));
      } catch (NoSuchFileException deletedSinceListed) {
        if (!Files.isDirectory(directory)) {
          throw deletedSinceListed;
        }
      }
    }
    return Optional.empty();
  }

  NavigableSet<Long> keys(String stream) {
    return keys.computeIfAbsent(stream, unused -> new ConcurrentSkipListSet<>());
  }

  Path file(String stream, long key) {
    String name = Snapshot.name(stream, key);
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("The file store is for pekko-cic alone, not for " + name);
    }
    return directory.resolve(name);
  }
}
