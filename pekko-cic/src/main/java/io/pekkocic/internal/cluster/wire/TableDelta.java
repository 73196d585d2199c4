package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.protocol.Stamp;
import java.util.Arrays;

/**
 * The cells in which a stamp's table differs from another's. Each is one number, usually one byte:
 * how many cells to skip, and in the low bits a small difference, or zero if a large one follows.
 */
final class TableDelta {
  /** Rows of zeros take no bytes, so the bytes that remain cannot bound a table's length. */
  static final int MAX_CELLS = 1 << 20;

  private static final int SMALL_BITS = 4;
  private static final int SMALL_MASK = (1 << SMALL_BITS) - 1;

  /** Added to a small difference, from -7 to 7, to make it positive. */
  private static final int BIAS = 1 << (SMALL_BITS - 1);

  private TableDelta() {}

  /** How many cells differ. */
  static int size(Stamp base, Stamp stamp) {
    int count = 0;
    for (int row = 0, rows = stamp.rows(); row < rows; row++) {
      for (int column = 0; column < stamp.columns(); column++) {
        count += stamp.get(row, column) == base.get(row, column) ? 0 : 1;
      }
    }
    return count;
  }

  static void write(Stamp base, Stamp stamp, Encoder out) {
    int rows = stamp.rows();
    if (rows > MAX_CELLS / stamp.columns()) {
      throw new WireException(
          "A stamp for %d members is too large to go between nodes. Set pekko.cic.protocol to lazy-pi, whose stamp is one number."
              .formatted(rows));
    }
    out.number(rows).number(size(base, stamp));
    long skipped = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < stamp.columns(); column++) {
        long difference = stamp.get(row, column) - base.get(row, column);
        if (difference == 0) {
          skipped++;
        } else {
          writeCell(skipped, difference, out);
          skipped = 0;
        }
      }
    }
  }

  static long[] read(Stamp base, int columns, Decoder in) throws DamageException {
    long[] cells = new long[in.numberUpTo(MAX_CELLS / columns) * columns];
    Arrays.setAll(cells, cell -> base.get(cell / columns, cell % columns));
    int next = 0;
    for (int left = in.numberUpTo(cells.length); left > 0; left--) {
      long code = in.number();
      long cell = next + (code >> SMALL_BITS);
      if (cell >= cells.length) {
        throw new DamageException("a stamp changes a cell beyond its table");
      }
      long small = code & SMALL_MASK;
      cells[(int) cell] += small == 0 ? in.signed() : small - BIAS;
      next = (int) cell + 1;
    }
    return cells;
  }

  private static void writeCell(long skipped, long difference, Encoder out) {
    if (-BIAS < difference && difference < BIAS) {
      out.number((skipped << SMALL_BITS) | (difference + BIAS));
    } else {
      out.number(skipped << SMALL_BITS).signed(difference);
    }
  }
}
