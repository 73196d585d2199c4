package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.files.SnapshotDirectory;
import io.pekkocic.internal.store.files.SnapshotFiles;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.LayerWriter;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One group's lines as they were at one moment, for tools. Reading them changes nothing in the
 * store and takes no lock, but holds the group's snapshots in memory.
 */
public final class StoredGroup {
  private final Streams streams;
  private final SnapshotSource source;

  /**
   * A line that has been read and checked to the last byte. Of a damaged one, the counts are zero.
   *
   * @param bytes the size of its record and pieces, some of which other lines share
   * @param damage what is wrong with it, or null if it is whole
   */
  public record Summary(
      long line,
      @Nullable Instant storedAt,
      int members,
      long inTransit,
      long bytes,
      @Nullable String damage) {}

  private StoredGroup(Streams streams, SnapshotSource source) {
    this.streams = streams;
    this.source = source;
  }

  /** Reads the group of that name, or with no name all groups. */
  public static List<StoredGroup> read(ListedSnapshots.Opener store, Optional<String> name)
      throws IOException {
    List<StoredGroup> groups = new ArrayList<>();
    for (Streams streams : Streams.among(store.open().streams())) {
      if (name.isEmpty() || Streams.of(name.get()).prefix().equals(streams.prefix())) {
        groups.add(new StoredGroup(streams, GroupImage.take(store, streams)));
      }
    }
    return groups;
  }

  /** The group's name, or if no record can be read, how its persistence ids start. */
  public String name() throws IOException {
    for (Snapshot record : source.newestFirst(streams.lines())) {
      try {
        return LineRecord.open(record).group();
      } catch (DamageException reportedByLines) {
        // An older record will do.
      }
    }
    return streams.prefix();
  }

  /** Checks every line, newest first. */
  public List<Summary> lines() throws IOException {
    List<Summary> lines = new ArrayList<>();
    long marked = source.newestKey(streams.marks());
    if (marked > source.newestKey(streams.lines())) {
      lines.add(damaged(marked, DamageException.missing(streams.lines(), marked)));
    }
    for (Snapshot record : source.newestFirst(streams.lines())) {
      try {
        lines.add(summarize(record));
      } catch (DamageException e) {
        lines.add(damaged(record.key(), e));
      }
    }
    return lines;
  }

  /** Loads a whole line. */
  public StoredLine load(long number) throws IOException, DamageException {
    return decode(record(number));
  }

  /**
   * Writes a whole line, with its number, to a directory from which the file store can start. The
   * directory may hold other groups.
   */
  public void copy(long number, Path directory) throws IOException, DamageException {
    LineRecord line = record(number);
    if (Files.isDirectory(directory)
        && SnapshotFiles.list(directory).streams().stream()
            .anyMatch(stream -> stream.startsWith(streams.prefix()))) {
      throw new CheckpointException(
          "%s already holds group '%s'. Copy to another directory."
              .formatted(directory, line.group()));
    }
    try (SnapshotDirectory target = SnapshotDirectory.open(directory)) {
      long key = Keys.of(0, number);
      // The mark comes first, so that a copy that was broken off is not taken for an empty store.
      target.save(Snapshot.empty(streams.marks(), key));
      List<Section> sections = new ArrayList<>();
      for (Section section : line.sections()) {
        sections.add(copy(section, target));
      }
      target.save(
          new LineRecord(key, line.group(), line.storedAt(), sections, line.returns())
              .seal(streams));
    }
  }

  private Section copy(Section section, Snapshots target) throws IOException, DamageException {
    String stream = streams.pieces(section.name());
    PieceKeys keys = new PieceKeys(Keys.of(0, 1));
    var writer = new LayerWriter(target, stream, keys, Runnable::run, StoreTuning.DEFAULT);
    return new Section(section.name(), List.of(writer.write(members(section), 0).layer()));
  }

  private LineRecord record(long number) throws IOException, DamageException {
    for (Snapshot record : source.newestFirst(streams.lines())) {
      if (Keys.count(record.key()) == number) {
        return LineRecord.open(record);
      }
    }
    throw new DamageException("line " + number + " is not kept");
  }

  private Summary summarize(Snapshot snapshot) throws IOException, DamageException {
    LineRecord record = LineRecord.open(snapshot);
    StoredLine line = decode(record);
    long inTransit =
        line.inTransit().values().stream()
            .flatMap(List::stream)
            .mapToLong(batch -> batch.messages().get().size() - batch.delivered())
            .sum();
    long bytes =
        snapshot.bytes().length
            + record.sections().stream()
                .flatMap(Section::pieces)
                .mapToLong(Layer.Piece::size)
                .sum();
    return new Summary(
        line.number(), line.storedAt(), line.members().size(), inTransit, bytes, null);
  }

  private StoredLine decode(LineRecord record) throws IOException, DamageException {
    LineBuilder builder = new LineBuilder();
    for (Section section : record.sections()) {
      EntryCursor members = members(section);
      for (Entry entry = members.next(); entry != null; entry = members.next()) {
        builder.add(entry);
      }
    }
    return builder.build(record);
  }

  private EntryCursor members(Section section) throws IOException, DamageException {
    return new SectionReader(source, streams.pieces(section.name())).members(section);
  }

  private static Summary damaged(long key, DamageException damage) {
    return new Summary(Keys.count(key), null, 0, 0, 0, damage.getMessage());
  }
}
