package io.pekkocic.protocol;

import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a message carries for the protocol: a timestamp, and optionally a table with a row of
 * numbers for each process. Immutable, so many messages may share one.
 *
 * <p>A row of zeros means that nothing is known of that process, and so does a missing row. A cell
 * must not hold a process number, because rows are renumbered when a stamp moves between nodes.
 */
public final class Stamp {
  /** The most numbers that a stamp can carry for each process. */
  public static final int MAX_COLUMNS = 8;

  private static final long[] NO_CELLS = {};

  // Members mostly have the same few clocks. Sharing their stamps saves a cache miss a message.
  private static final @Nullable Stamp[] RECENT = new Stamp[1_024];

  private final long timestamp;
  private final int columns;
  private final long[] cells;

  /** Takes {@code cells} over: the caller must never write to them again. */
  Stamp(long timestamp, int columns, long[] cells) {
    this.timestamp = timestamp;
    this.columns = columns;
    this.cells = cells;
  }

  /** Returns a stamp that carries the sender's clock alone. */
  public static Stamp of(long timestamp) {
    int slot = (int) timestamp & (RECENT.length - 1);
    Stamp stamp = RECENT[slot];
    if (stamp == null || stamp.timestamp != timestamp) {
      stamp = new Stamp(timestamp, 0, NO_CELLS);
      RECENT[slot] = stamp;
    }
    return stamp;
  }

  /**
   * Returns a stamp that carries the sender's clock and a copy of a table.
   *
   * @param columns how many numbers there are for each process, from 1 to {@link #MAX_COLUMNS}
   * @param cells the row of process 0, then the row of process 1, and so on
   */
  public static Stamp of(long timestamp, int columns, long[] cells) {
    if (columns < 1 || columns > MAX_COLUMNS) {
      throw new IllegalArgumentException(
          "A stamp's table has 1 to " + MAX_COLUMNS + " columns, not " + columns);
    }
    if (cells.length % columns != 0) {
      throw new IllegalArgumentException(
          cells.length + " cells do not make whole rows of " + columns + " columns");
    }
    return new Stamp(timestamp, columns, cells.clone());
  }

  /** Returns the sender's clock at the send. */
  public long timestamp() {
    return timestamp;
  }

  /** Returns how many numbers there are for each process: 0 if there is no table. */
  public int columns() {
    return columns;
  }

  /** Returns the table's length. Nothing is known of processes with this number or a higher one. */
  public int rows() {
    return columns == 0 ? 0 : cells.length / columns;
  }

  /** Returns a number from the row of {@code process}, or 0 if the table does not reach there. */
  public long get(int process, int column) {
    long index = (long) process * columns + column;
    return column < columns && index < cells.length ? cells[(int) index] : 0;
  }

  /** Tells whether the row of {@code process} holds anything but zeros. */
  public boolean knows(int process) {
    for (int column = 0; column < columns; column++) {
      if (get(process, column) != 0) {
        return true;
      }
    }
    return false;
  }

  /** The table itself, for merging. Never written to. */
  long[] cells() {
    return cells;
  }

  String describe(IntFunction<String> processNames, IntFunction<String> row) {
    StringJoiner text = new StringJoiner(", ").add("t=" + timestamp);
    for (int process = 0; process < rows(); process++) {
      if (knows(process)) {
        text.add(processNames.apply(process) + "(" + row.apply(process) + ")");
      }
    }
    return text.toString();
  }

  String describeRow(int process) {
    StringJoiner text = new StringJoiner(" ");
    for (int column = 0; column < columns; column++) {
      text.add(Long.toString(get(process, column)));
    }
    return text.toString();
  }

  /** Stamps are equal if they say the same: rows of zeros at the end make no difference. */
  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Stamp that) || timestamp != that.timestamp) {
      return false;
    }
    int length = significantLength();
    return (length == 0 || columns == that.columns)
        && Arrays.equals(cells, 0, length, that.cells, 0, that.significantLength());
  }

  @Override
  public int hashCode() {
    int hash = Long.hashCode(timestamp);
    for (int i = significantLength() - 1; i >= 0; i--) {
      hash = 31 * hash + Long.hashCode(cells[i]);
    }
    return hash;
  }

  @Override
  public String toString() {
    return describe(Integer::toString, this::describeRow);
  }

  private int significantLength() {
    int length = cells.length;
    while (length > 0 && cells[length - 1] == 0) {
      length--;
    }
    return length;
  }
}
