package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the line to start from. It changes nothing. */
final class Recovery {
  private static final Logger log = LoggerFactory.getLogger(Recovery.class);

  private final SnapshotSource source;
  private final Streams streams;
  private final String subject;

  /** Reads all that is needed of a line, or finds it damaged. */
  interface Loader<T> {
    T load(LineRecord line) throws IOException, DamageException;
  }

  /** The {@code subject} names the group and the store in messages. */
  Recovery(SnapshotSource source, Streams streams, String subject) {
    this.source = source;
    this.streams = streams;
    this.subject = subject;
  }

  /** The key of the newest line that left any trace, or zero. */
  long newestKey() throws IOException {
    return Math.max(source.newestKey(streams.marks()), source.newestKey(streams.lines()));
  }

  /** Loads the wanted line, or else the newest whole one. Empty if there is no trace of one. */
  <T> Optional<T> load(OptionalLong wanted, Loader<T> loader) throws IOException {
    return wanted.isPresent() ? Optional.of(chosen(wanted.getAsLong(), loader)) : newest(loader);
  }

  /** The lines that the group has gone back to, as the newest readable record lists them. */
  List<Long> returnsSoFar() throws IOException {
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
  List<LineRecord> before(LineRecord line, int count) throws IOException {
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
        "No line of %s is whole. %s Restore the store from a backup, or empty it to start afresh."
            .formatted(subject, String.join(" ", faults)));
  }

  private <T> T chosen(long number, Loader<T> loader) throws IOException {
    List<Long> kept = new ArrayList<>();
    Optional<Snapshot> next = source.floor(streams.lines(), Keys.NEWEST);
    for (; next.isPresent(); next = source.below(streams.lines(), next.get().key())) {
      long key = next.get().key();
      if (Keys.count(key) == number) {
        try {
          return loader.load(LineRecord.open(next.get()));
        } catch (DamageException e) {
          throw new CheckpointException(
              "Cannot start %s from the chosen line. %s Change pekko.cic.recovery.line."
                  .formatted(subject, fault(key, e)));
        }
      }
      kept.add(0, Keys.count(key));
    }
    throw new CheckpointException(
        "Line %d of %s is not kept. Set pekko.cic.recovery.line to newest%s."
            .formatted(number, subject, kept.isEmpty() ? "" : " or to one of " + kept));
  }

  private static String fault(long key, DamageException damage) {
    return "Line " + Keys.count(key) + ": " + damage.getMessage() + ".";
  }
}
