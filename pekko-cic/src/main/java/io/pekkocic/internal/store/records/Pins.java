package io.pekkocic.internal.store.records;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes and deletes a group's savepoints, from any process and beside the group's writer.
 *
 * <p>A pin is saved before its line is looked for again, and a cleaner deletes a line's record
 * before it looks at the pins. So either the cleaner sees the pin, or the pin is withdrawn.
 */
public final class Pins {
  private static final Logger log = LoggerFactory.getLogger(Pins.class);
  private static final int RANDOM_BITS = 20;
  private static final int MAX_ATTEMPTS = 50;

  private final Snapshots snapshots;
  private final Streams streams;
  private final String subject;
  private final Recovery recovery;

  /** The {@code subject} names the group and the store in messages. */
  public Pins(Snapshots snapshots, Streams streams, String subject) {
    this.snapshots = snapshots;
    this.streams = streams;
    this.subject = subject;
    this.recovery = new Recovery(snapshots, streams, subject);
  }

  /** Makes a savepoint of the chosen line, or else of the newest whole one, and checks it. */
  public LineRecord take(String name, Optional<LineChoice> choice) throws IOException {
    if (!named(LineChoice.checkName(name)).isEmpty()) {
      throw nameTaken(name);
    }
    if (recovery.returnsSoFar().contains(name)) {
      throw new CheckpointException(
          "The name '%s' has taken %s back before, and pekko.cic.recovery.line obeys each name once. Choose another."
              .formatted(name, subject));
    }
    if (snapshots.floor(streams.runs(), Keys.NEWEST).filter(RunClaim::isOfFormatOne).isPresent()) {
      throw new CheckpointException(
          "Release 0.1.0 last opened %s, and its clean-up knows no savepoints. Copy the line to another store instead."
              .formatted(subject));
    }
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Optional<Optional<LineRecord>> pinned =
          recovery.load(choice, line -> tryToPin(name, line, choice.isPresent()));
      if (pinned.isEmpty()) {
        throw new CheckpointException(
            "There is no line of %s yet. Take the savepoint once it has stored some work."
                .formatted(subject));
      }
      if (pinned.get().isPresent()) {
        return pinned.get().get();
      }
    }
    throw new IOException(
        "The lines of %s are replaced faster than one can be pinned. Raise pekko.cic.store.keep-lines."
            .formatted(subject));
  }

  /** Deletes a savepoint. The group's clean-up then deletes what only that line needed. */
  public void delete(String name) throws IOException {
    List<Long> keys = named(name);
    if (keys.isEmpty()) {
      throw new CheckpointException(
          "There is no savepoint '%s' of %s. Its savepoints are %s."
              .formatted(
                  name,
                  subject,
                  Pin.readable(snapshots, streams).stream()
                      .map(Pin::name)
                      .filter(Objects::nonNull)
                      .sorted()
                      .toList()));
    }
    for (long key : keys) {
      snapshots.delete(streams.pins(), key);
    }
  }

  /**
   * Saves a pin whose key is the highest for a moment, so that a cleaner notices it with one read.
   * The caller sees to it that the line's pieces are still there.
   */
  public Pin add(@Nullable String name, LineRecord line, Instant now) throws IOException {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      long newest = snapshots.newestKey(streams.pins());
      long order = Math.max(System.currentTimeMillis(), (newest >> RANDOM_BITS) + 1);
      long key = (order << RANDOM_BITS) | ThreadLocalRandom.current().nextInt(1 << RANDOM_BITS);
      Pin pin = new Pin(key, name, now, line);
      boolean counts = false;
      try {
        snapshots.save(pin.seal(streams));
        counts = snapshots.newestKey(streams.pins()) == key;
      } finally {
        if (!counts) {
          withdraw(pin);
        }
      }
      if (counts) {
        return pin;
      }
    }
    throw new IOException("The store did not load the pin that it had just saved");
  }

  /** Returns nothing if clean-up came first. */
  private Optional<LineRecord> tryToPin(String name, LineRecord line, boolean chosen)
      throws IOException, DamageException {
    Pin pin = add(name, line, Instant.now());
    boolean counts = false;
    try {
      if (named(name).size() > 1) {
        throw nameTaken(name);
      }
      if (!isStillKept(line) && !(chosen && hasEarlierPin(pin))) {
        return Optional.empty();
      }
      recovery.checked(line);
      counts = true;
      return Optional.of(line);
    } finally {
      if (!counts) {
        withdraw(pin);
      }
    }
  }

  /** Tells whether clean-up cannot have begun on the line's pieces. */
  private boolean isStillKept(LineRecord line) throws IOException {
    return line.pieceKeys().findAny().isEmpty()
        || snapshots.exactly(streams.lines(), line.key()).isPresent();
  }

  private boolean hasEarlierPin(Pin pin) throws IOException {
    return Pin.readable(snapshots, streams).stream()
        .anyMatch(other -> other.key() < pin.key() && other.line().key() == pin.line().key());
  }

  private List<Long> named(String name) throws IOException {
    List<Long> keys = new ArrayList<>();
    for (Snapshot snapshot : snapshots.newestFirst(streams.pins())) {
      if (name.equals(nameOf(snapshot))) {
        keys.add(snapshot.key());
      }
    }
    return keys;
  }

  private static @Nullable String nameOf(Snapshot snapshot) {
    try {
      return Pin.open(snapshot).name();
    } catch (DamageException e) {
      return Pin.nameOfDamaged(snapshot);
    }
  }

  private void withdraw(Pin pin) {
    try {
      snapshots.delete(streams.pins(), pin.key());
    } catch (IOException e) {
      log.debug("A pin of {} could not be withdrawn", subject, e);
    }
  }

  private CheckpointException nameTaken(String name) {
    return new CheckpointException(
        "There is already a savepoint '%s' of %s. Choose another name, or delete that one."
            .formatted(name, subject));
  }
}
