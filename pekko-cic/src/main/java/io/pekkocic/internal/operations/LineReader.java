package io.pekkocic.internal.operations;

import io.pekkocic.internal.store.Entries;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.Optional;

/** Reads one line, a member at a time. It holds a block of each layer of one section. */
public final class LineReader {
  private final SnapshotSource source;
  private final Streams streams;
  private final LineRecord line;
  private final long bytes;

  /** Takes the entries of a line, in no useful order. */
  public interface Visitor {
    void visit(StoredEntry entry) throws IOException;
  }

  LineReader(SnapshotSource source, Streams streams, LineRecord line) {
    this.source = source;
    this.streams = streams;
    this.line = line;
    this.bytes =
        line.sections().stream().flatMap(Section::pieces).mapToLong(Layer.Piece::size).sum();
  }

  /** Shows the visitor every entry, and so checks the line to its last byte. */
  public Census read(String step, Progress progress, Visitor visitor)
      throws IOException, DamageException {
    Census census = Census.EMPTY;
    SnapshotSource counted = counting(step, progress);
    for (Section section : line.sections()) {
      EntryCursor entries = entries(section, counted);
      for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
        StoredEntry decoded = Entries.decode(entry);
        census = census.plus(decoded);
        visitor.visit(decoded);
      }
    }
    return census;
  }

  /** Finds a member that has a checkpoint or messages, and reads little else. */
  public Optional<StoredEntry> find(String id) throws IOException, DamageException {
    for (Section section : line.sections()) {
      Optional<Entry> entry = reader(section, source).find(section, id);
      if (entry.isPresent()) {
        return Optional.of(Entries.decode(entry.get()));
      }
    }
    return Optional.empty();
  }

  LineRecord record() {
    return line;
  }

  EntryCursor entries(Section section, SnapshotSource from) throws IOException, DamageException {
    return reader(section, from).members(section);
  }

  /** Returns the source, made to report what share of the line has been read from it. */
  SnapshotSource counting(String step, Progress progress) {
    return new SnapshotSource() {
      private long read;

      @Override
      public Optional<Snapshot> floor(String stream, long key) throws IOException {
        return source.floor(stream, key);
      }

      @Override
      public Optional<Snapshot> exactly(String stream, long key) throws IOException {
        Optional<Snapshot> piece = source.exactly(stream, key);
        read += piece.map(it -> it.bytes().length).orElse(0);
        progress.reached(step, Math.min(1, (double) read / bytes));
        return piece;
      }
    };
  }

  SectionReader reader(Section section, SnapshotSource from) {
    return new SectionReader(from, streams.pieces(section.name()));
  }
}
