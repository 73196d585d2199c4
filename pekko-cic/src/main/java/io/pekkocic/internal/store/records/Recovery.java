package io.pekkocic.internal.store.records;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.PieceAudit;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the line to start from. It changes nothing. */
public final class Recovery {
  private static final Logger log = LoggerFactory.getLogger(Recovery.class);

  private final SnapshotSource source;
  private final Streams streams;
  private final String subject;

  /** Reads all that is needed of a line, or finds it damaged. */
  public interface Loader<T> {
    T load(LineRecord line) throws IOException, DamageException;
  }

  /** The {@code subject} names the group and the store in messages. */
  public Recovery(SnapshotSource source, Streams streams, String subject) {
    this.source = source;
    this.streams = streams;
    this.subject = subject;
  }

  /** The key of the newest line that left any trace, or zero. */
  public long newestKey() throws IOException {
    long newest = Math.max(source.newestKey(streams.marks()), source.newestKey(streams.lines()));
    return newest != 0
        ? newest
        : Pin.readable(source, streams).stream().mapToLong(pin -> pin.line().key()).max().orElse(0);
  }

  /** Reads all of a line's pieces, and returns the line. */
  LineRecord checked(LineRecord line) throws IOException, DamageException {
    for (Section section : line.sections()) {
      SectionReader reader = new SectionReader(source, streams.pieces(section.name()));
      new PieceAudit(reader, Duration.ZERO).readAll(section);
    }
    return line;
  }

  /** The newest line whose record and pieces all check, if there is one. */
  public Optional<LineRecord> newestWhole() throws IOException {
    for (Snapshot record : source.newestFirst(streams.lines())) {
      try {
        return Optional.of(checked(LineRecord.open(record)));
      } catch (DamageException e) {
        log.warn("Line {} of {} is lost: {}", Keys.count(record.key()), subject, e.getMessage());
      }
    }
    return Optional.empty();
  }

  /** Loads the wanted line, or else the newest whole one. Empty if there is no trace of one. */
  public <T> Optional<T> load(Optional<LineChoice> wanted, Loader<T> loader) throws IOException {
    return wanted.isPresent() ? Optional.of(chosen(wanted.get(), loader)) : newest(loader);
  }

  /** The lines that the group has gone back to, as the newest readable record lists them. */
  public List<String> returnsSoFar() throws IOException {
    Optional<Snapshot> next = source.floor(streams.lines(), Keys.NEWEST);
    for (; next.isPresent(); next = source.below(streams.lines(), next.get().key())) {
      try {
        return LineRecord.open(next.get()).returns();
      } catch (DamageException reportedWhenLoaded) {
        // An older record will do.
      }
    }
    return List.of();
  }

  /** Up to {@code count} readable records that come before a line, oldest first. */
  public List<LineRecord> before(LineRecord line, int count) throws IOException {
    List<LineRecord> records = new ArrayList<>();
    long key = line.key();
    while (records.size() < count) {
      Optional<Snapshot> older = source.below(streams.lines(), key);
      if (older.isEmpty()) {
        break;
      }
      key = older.get().key();
      try {
        records.add(0, LineRecord.open(older.get()));
      } catch (DamageException e) {
        log.warn("Line {} of {} will be dropped: {}", Keys.count(key), subject, e.getMessage());
      }
    }
    return records;
  }

  private <T> Optional<T> newest(Loader<T> loader) throws IOException {
    List<String> faults = new ArrayList<>();
    long marked = source.newestKey(streams.marks());
    Optional<Snapshot> next = source.floor(streams.lines(), Keys.NEWEST);
    if (marked > next.map(Snapshot::key).orElse(0L)) {
      faults.add(fault(marked, DamageException.missing(streams.lines(), marked)));
    }
    for (; next.isPresent(); next = source.below(streams.lines(), next.get().key())) {
      try {
        LineRecord line = LineRecord.open(next.get());
        T loaded = loader.load(line);
        if (!faults.isEmpty()) {
          log.warn(
              "Falling back to line {} of {}; later work is lost. {}",
              line.number(),
              subject,
              String.join(" ", faults));
        }
        return Optional.of(loaded);
      } catch (DamageException e) {
        faults.add(fault(next.get().key(), e));
      }
    }
    if (faults.isEmpty()) {
      return Optional.empty();
    }
    throw new CheckpointException(
        "No line of %s is whole. %s Start from a savepoint, restore the store from a backup, or empty it to start afresh."
            .formatted(subject, String.join(" ", faults)));
  }

  private <T> T chosen(LineChoice choice, Loader<T> loader) throws IOException {
    NavigableSet<Long> numbers = new TreeSet<>();
    NavigableSet<String> names = new TreeSet<>();
    try {
      for (Pin pin : Pin.readable(source, streams)) {
        if (choice.matches(pin.line().key(), pin.name())) {
          return loader.load(pin.line());
        }
        numbers.add(pin.line().number());
        Optional.ofNullable(pin.name()).ifPresent(names::add);
      }
      Optional<Snapshot> next = source.floor(streams.lines(), Keys.NEWEST);
      for (; next.isPresent(); next = source.below(streams.lines(), next.get().key())) {
        if (choice.matches(next.get().key(), null)) {
          return loader.load(LineRecord.open(next.get()));
        }
        numbers.add(Keys.count(next.get().key()));
      }
    } catch (DamageException e) {
      throw new CheckpointException(
          "%s of %s is not whole: %s. Choose another line."
              .formatted(capitalized(choice), subject, e.getMessage()));
    }
    throw new CheckpointException(
        "%s of %s is not kept. Choose newest, one of the lines %s, or one of the savepoints %s."
            .formatted(capitalized(choice), subject, numbers, names));
  }

  private static String capitalized(LineChoice choice) {
    String words = choice.toString();
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  private static String fault(long key, DamageException damage) {
    return "Line " + Keys.count(key) + ": " + damage.getMessage() + ".";
  }
}
