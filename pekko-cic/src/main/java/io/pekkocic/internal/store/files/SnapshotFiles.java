package io.pekkocic.internal.store.files;

import static java.util.stream.Collectors.toSet;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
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
 * The snapshots in a directory, one file each. They are listed once, except for pins, which any
 * process may add. A file appears whole and synced, or not at all.
 */
public final class SnapshotFiles implements SnapshotSource {
  static final Pattern NAME = Pattern.compile("(cic-[a-z0-9-]+)\\.([0-7][0-9a-f]{15})");
  static final String UNFINISHED = ".tmp";

  /** Far above any snapshot of ours. A larger file counts as damaged without being read. */
  private static final long MAX_FILE_BYTES = 1L << 30;

  /** Windows cannot open a directory to sync it. */
  private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

  private final Path directory;
  private final Map<String, NavigableSet<Long>> keys = new ConcurrentHashMap<>();

  SnapshotFiles(Path directory) {
    this.directory = directory;
  }

  /** Lists a directory. Files that are not named like snapshots are ignored. */
  public static SnapshotFiles list(Path directory) throws IOException {
    return list(directory, "");
  }

  private static SnapshotFiles list(Path directory, String prefix) throws IOException {
    SnapshotFiles files = new SnapshotFiles(directory);
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        String text = String.valueOf(entry.getFileName());
        Matcher name = text.startsWith(prefix) ? NAME.matcher(text) : null;
        if (name != null && name.matches()) {
          files.keys(name.group(1)).add(HexFormat.fromHexDigitsToLong(name.group(2)));
        }
      }
    }
    return files;
  }

  /** The persistence ids in the directory. */
  public Set<String> streams() {
    return keys.keySet().stream().filter(stream -> !keys(stream).isEmpty()).collect(toSet());
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    NavigableSet<Long> listed = Streams.holdsPins(stream) ? keysNow(stream) : keys(stream);
    return newestAmong(listed.headSet(key, true), stream);
  }

  Optional<Snapshot> newestAmong(NavigableSet<Long> listed, String stream) throws IOException {
    for (long candidate : listed.descendingSet()) {
      Optional<Snapshot> found = read(stream, candidate);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  Optional<Snapshot> read(String stream, long key) throws IOException {
    try (FileChannel file = FileChannel.open(file(stream, key))) {
      return Optional.of(new Snapshot(stream, key, bytesOf(file)));
    } catch (NoSuchFileException deleted) {
      if (!Files.isDirectory(directory)) {
        throw deleted;
      }
      return Optional.empty();
    }
  }

  static byte[] bytesOf(FileChannel file) throws IOException {
    long size = file.size();
    byte[] bytes = new byte[size > MAX_FILE_BYTES ? 0 : (int) size];
    int read = Channels.newInputStream(file.position(0)).readNBytes(bytes, 0, bytes.length);
    return read == bytes.length ? bytes : Arrays.copyOf(bytes, read);
  }

  void write(Snapshot snapshot) throws IOException {
    Path file = file(snapshot.stream(), snapshot.key());
    Path unfinished = file.resolveSibling(file.getFileName() + UNFINISHED);
    try (FileOutputStream out = new FileOutputStream(unfinished.toFile())) {
      out.write(snapshot.bytes());
      out.getChannel().force(true);
    } catch (IOException e) {
      Files.deleteIfExists(unfinished);
      throw e;
    }
    Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    keys(snapshot.stream()).add(snapshot.key());
    sync(directory);
  }

  static void sync(Path directory) throws IOException {
    if (SYNCS_DIRECTORIES) {
      try (FileChannel channel = FileChannel.open(directory)) {
        channel.force(true);
      }
    }
  }

  Path directory() {
    return directory;
  }

  NavigableSet<Long> keys(String stream) {
    return keys.computeIfAbsent(stream, unused -> new ConcurrentSkipListSet<>());
  }

  NavigableSet<Long> keysNow(String stream) throws IOException {
    return list(directory, stream).keys(stream);
  }

  Path file(String stream, long key) {
    String name = Snapshot.name(stream, key);
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("The file store is for pekko-cic alone, not for " + name);
    }
    return directory.resolve(name);
  }
}
