package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.plugin.HeldSnapshots;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The lines that one group had at one moment. Reading them changes nothing in the store and takes
 * no lock, so the group may be running: the store is asked to hold on to their pieces.
 */
public final class StoredGroup {
  private static final int MAX_LOOKS = 50;

  private final HeldSnapshots store;
  private final Streams streams;
  private final List<KeptLine> lines;
  private final Set<Layer.Piece> checked = new HashSet<>();

  /** Reads all that is needed of a line, or finds it damaged. */
  public interface Reading<T> {
    T from(LineReader line) throws IOException, DamageException;
  }

  /** The group has cleaned a line up, and the store could not hold on to all its pieces. */
  static final class LineRetiredException extends IOException {
    private LineRetiredException(long line) {
      super(
          "The running group cleaned line %d up while it was being read. Take a savepoint, and choose that."
              .formatted(line));
    }
  }

  private StoredGroup(HeldSnapshots store, Streams streams, List<KeptLine> lines) {
    this.store = store;
    this.streams = streams;
    this.lines = lines;
  }

  /** Lists a group's lines. A line counts as lost only if a second look misses it too. */
  public static StoredGroup read(HeldSnapshots store, Streams streams) throws IOException {
    long missed = 0;
    for (int look = 0; look < MAX_LOOKS; look++) {
      long marked = store.newestKey(streams.marks());
      List<KeptLine> lines = new ArrayList<>();
      boolean retired = !hold(store, streams, streams.lines(), KeptLine::ofRecord, lines);
      if (lines.isEmpty() && retired) {
        continue;
      }
      if (marked > (lines.isEmpty() ? 0 : lines.get(0).key())) {
        if (marked != missed) {
          missed = marked;
          continue;
        }
        lines.add(
            0,
            KeptLine.lost(
                streams.lines(), marked, DamageException.missing(streams.lines(), marked)));
      }
      hold(store, streams, streams.pins(), KeptLine::ofPin, lines);
      return new StoredGroup(store, streams, List.copyOf(lines));
    }
    throw new IOException(
        "Lines are replaced faster than they can be read. Raise pekko.cic.store.keep-lines,"
            + " or stop the process that writes them.");
  }

  /** The group's name, or if no record can be read, how its persistence ids start. */
  public String name() {
    return lines.stream()
        .map(KeptLine::record)
        .filter(Objects::nonNull)
        .map(LineRecord::group)
        .findFirst()
        .orElse(streams.prefix());
  }

  public Streams streams() {
    return streams;
  }

  /** The recent lines and then the pinned ones, each newest first. */
  public List<KeptLine> lines() {
    return lines;
  }

  /** Returns the chosen line, or else the newest. */
  public KeptLine choose(Optional<LineChoice> choice) {
    Predicate<KeptLine> wanted =
        line -> choice.map(line::is).orElse(line.kind() == KeptLine.Kind.RECENT);
    // A line may be kept twice, and a pin outlasts a record.
    Comparator<KeptLine> safestFirst =
        Comparator.comparing(line -> choice.isPresent() && line.kind() == KeptLine.Kind.RECENT);
    return lines.stream()
        .filter(wanted)
        .min(safestFirst)
        .orElseThrow(
            () ->
                new CheckpointException(
                    "Group '%s' has no %s. Its lines are %s, and its savepoints %s."
                        .formatted(
                            name(),
                            choice.map(LineChoice::toString).orElse("newest line"),
                            lines.stream().map(KeptLine::number).distinct().sorted().toList(),
                            lines.stream()
                                .map(KeptLine::savepoint)
                                .filter(Objects::nonNull)
                                .toList())));
  }

  /** Reads from a line. What the group has cleaned up meanwhile is not taken for damage. */
  public <T> T read(KeptLine line, Reading<T> reading) throws IOException, DamageException {
    LineReader reader = new LineReader(store, streams, line.requireRecord());
    try {
      return reading.from(reader);
    } catch (DamageException e) {
      if (isRetired(store, line)) {
        throw new LineRetiredException(line.number());
      }
      throw e;
    }
  }

  /** Checks a line's pieces, but not those that it shares with a line that was checked before. */
  public void checkPieces(KeptLine line, String step, Progress progress)
      throws IOException, DamageException {
    read(
        line,
        reader -> {
          SnapshotSource counted = reader.counting(step, progress);
          for (Section section : reader.record().sections()) {
            for (Layer.Piece piece : section.pieces().toList()) {
              if (!checked.contains(piece)) {
                reader.reader(section, counted).read(piece);
                checked.add(piece);
              }
            }
          }
          return line;
        });
  }

  /** Adds a stream's lines to the list. Returns false if one was cleaned up before it was held. */
  private static boolean hold(
      HeldSnapshots store,
      Streams streams,
      String stream,
      Function<Snapshot, KeptLine> parse,
      List<KeptLine> into)
      throws IOException {
    boolean all = true;
    Optional<Snapshot> next = store.floor(stream, Keys.NEWEST);
    for (; next.isPresent(); next = store.below(stream, next.get().key())) {
      KeptLine line = parse.apply(next.get());
      if (holdPieces(store, streams, line.record()) || !isRetired(store, line)) {
        into.add(line);
      } else {
        all = false;
      }
    }
    return all;
  }

  private static boolean holdPieces(HeldSnapshots store, Streams streams, @Nullable LineRecord line)
      throws IOException {
    for (Section section : line == null ? List.<Section>of() : line.sections()) {
      String stream = streams.pieces(section.name());
      for (Layer.Piece piece : section.pieces().toList()) {
        if (!store.hold(stream, piece.key())) {
          return false;
        }
      }
    }
    return true;
  }

  /** Records and pins are deleted before their pieces. */
  private static boolean isRetired(SnapshotSource store, KeptLine line) throws IOException {
    return store.exactly(line.stream(), line.key()).isEmpty();
  }
}
