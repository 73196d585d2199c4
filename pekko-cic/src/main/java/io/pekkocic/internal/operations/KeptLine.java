package io.pekkocic.internal.operations;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.Pin;
import org.jspecify.annotations.Nullable;

/**
 * A line that a store keeps.
 *
 * @param savepoint its name, if it is one
 * @param record null if the snapshot that says what the line holds cannot be read
 * @param damage why the record is null
 * @param stream where that snapshot is, under {@code key}
 * @param bytes the size of that snapshot and of the line's pieces, which other lines may share
 */
public record KeptLine(
    Kind kind,
    long number,
    @Nullable String savepoint,
    @Nullable LineRecord record,
    @Nullable String damage,
    String stream,
    long key,
    long bytes) {

  /** Why a line is kept. */
  public enum Kind {
    RECENT,
    SAVEPOINT,
    HISTORY
  }

  static KeptLine ofRecord(Snapshot snapshot) {
    try {
      return whole(Kind.RECENT, null, LineRecord.open(snapshot), snapshot);
    } catch (DamageException e) {
      return lost(snapshot.stream(), snapshot.key(), e);
    }
  }

  static KeptLine ofPin(Snapshot snapshot) {
    try {
      Pin pin = Pin.open(snapshot);
      Kind kind = pin.name() == null ? Kind.HISTORY : Kind.SAVEPOINT;
      return whole(kind, pin.name(), pin.line(), snapshot);
    } catch (DamageException e) {
      String name = Pin.nameOfDamaged(snapshot);
      return new KeptLine(
          Kind.SAVEPOINT, 0, name, null, e.getMessage(), snapshot.stream(), snapshot.key(), 0);
    }
  }

  static KeptLine lost(String stream, long key, DamageException damage) {
    return new KeptLine(
        Kind.RECENT, Keys.count(key), null, null, damage.getMessage(), stream, key, 0);
  }

  public boolean is(LineChoice choice) {
    return choice.matches(number, savepoint);
  }

  LineRecord requireRecord() throws DamageException {
    if (record == null) {
      throw new DamageException(String.valueOf(damage));
    }
    return record;
  }

  private static KeptLine whole(
      Kind kind, @Nullable String name, LineRecord line, Snapshot snapshot) {
    long pieces =
        line.sections().stream().flatMap(Section::pieces).mapToLong(Layer.Piece::size).sum();
    long bytes = snapshot.bytes().length + pieces;
    return new KeptLine(
        kind, line.number(), name, line, null, snapshot.stream(), snapshot.key(), bytes);
  }
}
