package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * A copy in memory of one group's snapshots, taken while a process may be writing and deleting
 * them. What is absent counts as missing only if a second look finds the same gaps.
 */
final class GroupImage implements SnapshotSource {
  private static final int MAX_LOOKS = 50;

  private final Streams streams;
  private final Map<String, NavigableMap<Long, Snapshot>> copies = new HashMap<>();

  private GroupImage(Streams streams) {
    this.streams = streams;
  }

  static GroupImage take(ListedSnapshots.Opener store, Streams streams) throws IOException {
    Set<String> previousGaps = Set.of();
    GroupImage previous = new GroupImage(streams);
    for (int look = 0; look < MAX_LOOKS; look++) {
      GroupImage capture = new GroupImage(streams);
      Set<String> gaps = capture.copy(store.open(), previous);
      if (gaps.isEmpty() || gaps.equals(previousGaps)) {
        return capture;
      }
      previousGaps = gaps;
      previous = capture;
    }
    throw new IOException(
        "Lines are replaced faster than they can be read. Raise pekko.cic.store.keep-lines,"
            + " or stop the process that writes them.");
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) {
    return Optional.ofNullable(copiesOf(stream).floorEntry(key)).map(Map.Entry::getValue);
  }

  /** Copies all lines, and returns the names of what should have been there and was not. */
  private Set<String> copy(SnapshotSource store, GroupImage previous) throws IOException {
    Set<String> gaps = new HashSet<>();
    Optional<Snapshot> mark = store.floor(streams.marks(), Keys.NEWEST);
    mark.ifPresent(this::keep);
    for (Snapshot record : store.newestFirst(streams.lines())) {
      Set<String> missing = copyPieces(record, store, previous);
      // Records are deleted before their pieces: if it has gone too, the line was merely retired.
      if (missing.isEmpty() || store.exactly(record.stream(), record.key()).isPresent()) {
        keep(record);
        gaps.addAll(missing);
      }
    }
    long marked = mark.map(Snapshot::key).orElse(0L);
    if (copiesOf(streams.lines()).ceilingKey(marked) == null) {
      gaps.add(Snapshot.name(streams.lines(), marked));
    }
    return gaps;
  }

  private Set<String> copyPieces(Snapshot record, SnapshotSource store, GroupImage previous)
      throws IOException {
    LineRecord line;
    try {
      line = LineRecord.open(record);
    } catch (DamageException reportedWhenRead) {
      return Set.of();
    }
    Set<String> missing = new HashSet<>();
    for (Section section : line.sections()) {
      String stream = streams.pieces(section.name());
      for (long key : section.pieces().map(Layer.Piece::key).toList()) {
        if (!copiesOf(stream).containsKey(key)) {
          Optional<Snapshot> known = previous.exactly(stream, key);
          (known.isPresent() ? known : store.exactly(stream, key))
              .ifPresentOrElse(this::keep, () -> missing.add(Snapshot.name(stream, key)));
        }
      }
    }
    return missing;
  }

  private void keep(Snapshot snapshot) {
    copiesOf(snapshot.stream()).put(snapshot.key(), snapshot);
  }

  private NavigableMap<Long, Snapshot> copiesOf(String stream) {
    return copies.computeIfAbsent(stream, unused -> new TreeMap<>());
  }
}
