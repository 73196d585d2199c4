package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.records.Pin;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pieces of one section that savepoints and the history keep from being cleaned up. */
final class PinnedPieces {
  private static final Logger log = LoggerFactory.getLogger(PinnedPieces.class);

  private final GroupStore store;
  private final String stream;
  private final String section;
  private final NavigableMap<Long, Kept> pins = new TreeMap<>();
  private NavigableSet<Long> pieces = new TreeSet<>();

  /** All that is remembered of a pin, whose record may be large. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Kept(Instant expiresAt, long[] pieces) {}

  PinnedPieces(GroupStore store, String section) {
    this.store = store;
    this.stream = store.streams().pins();
    this.section = section;
  }

  /** Returns the keys of the pieces, as of the last look at the store. */
  synchronized NavigableSet<Long> keys() {
    return pieces;
  }

  /** Looks at the store, at the cost of one read unless there is a new pin. */
  synchronized void catchUp() throws IOException {
    // A line may pass from an old pin to a new one during a scan, so look again after each.
    for (Optional<Snapshot> newest = newest(); !isKnown(newest); newest = newest()) {
      scan(newest, newestKnown());
    }
  }

  /** Reads every pin again, which is how the deletion of an older one is noticed. */
  synchronized void readAgain() throws IOException {
    scan(newest(), 0);
    catchUp();
  }

  /** Deletes the lines of the history that have had their time, and returns their pieces. */
  synchronized NavigableSet<Long> expire() throws IOException {
    NavigableSet<Long> released = new TreeSet<>();
    Instant now = store.clock().instant();
    for (long key : List.copyOf(pins.keySet())) {
      Kept pin = Objects.requireNonNull(pins.get(key));
      if (pin.expiresAt().isBefore(now)) {
        store.snapshots().delete(stream, key);
        pins.remove(key);
        Arrays.stream(pin.pieces()).forEach(released::add);
      }
    }
    if (!released.isEmpty()) {
      collectPieces();
    }
    return released;
  }

  private Optional<Snapshot> newest() throws IOException {
    return store.snapshots().floor(stream, Keys.NEWEST);
  }

  private boolean isKnown(Optional<Snapshot> newest) {
    return newest.map(Snapshot::key).orElse(0L) == newestKnown();
  }

  private long newestKnown() {
    return pins.isEmpty() ? 0 : pins.lastKey();
  }

  /** While the newest known pin is there, all that have come to count since are above it. */
  private void scan(Optional<Snapshot> newest, long known) throws IOException {
    Map<Long, Kept> found = new HashMap<>();
    Optional<Snapshot> next = newest;
    while (next.isPresent() && next.get().key() != known) {
      found.put(next.get().key(), read(next.get()));
      next = store.snapshots().below(stream, next.get().key());
    }
    if (next.isEmpty()) {
      pins.clear();
    }
    pins.putAll(found);
    collectPieces();
  }

  private Kept read(Snapshot snapshot) {
    try {
      Pin pin = Pin.open(snapshot);
      Duration keepFor = store.settings().history().keepFor();
      return new Kept(
          pin.name() == null ? pin.pinnedAt().plus(keepFor) : Instant.MAX,
          pin.line().sections().stream()
              .filter(it -> it.name().equals(section))
              .flatMap(Section::pieces)
              .mapToLong(Layer.Piece::key)
              .toArray());
    } catch (DamageException e) {
      log.warn(
          "A savepoint or a line of the history of {} is lost: {}. Delete the savepoint '{}'.",
          store.subject(),
          e.getMessage(),
          Pin.nameOfDamaged(snapshot));
      return new Kept(Instant.MAX, new long[0]);
    }
  }

  private void collectPieces() {
    NavigableSet<Long> all = new TreeSet<>();
    pins.values().forEach(pin -> Arrays.stream(pin.pieces()).forEach(all::add));
    pieces = all;
  }
}
