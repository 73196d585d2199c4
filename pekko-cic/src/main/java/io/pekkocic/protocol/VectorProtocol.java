package io.pekkocic.protocol;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A protocol whose stamp is its clock and a table of what it knows of each process.
 *
 * <p>The table grows as processes become known. Stamps share it, and the first change after a send
 * copies it, so a send costs nothing while there is no news.
 */
abstract class VectorProtocol implements Protocol {
  /** This process's number: the paper's {@code i}. */
  final int self;

  private final int columns;
  private long clock = 1;
  private long[] cells;
  private boolean cellsShared;
  private @Nullable Stamp stamp;

  VectorProtocol(int self, int columns) {
    this.self = self;
    this.columns = columns;
    cells = new long[(self + 1) * columns];
  }

  VectorProtocol(VectorProtocol original) {
    self = original.self;
    columns = original.columns;
    clock = original.clock;
    cells = original.cellsShared ? original.cells : original.cells.clone();
    cellsShared = original.cellsShared;
    stamp = original.stamp;
  }

  @Override
  public final long clock() {
    return clock;
  }

  final void raiseClock(long timestamp) {
    if (timestamp > clock) {
      clock = timestamp;
      stamp = null;
    }
  }

  final Stamp stamp() {
    Stamp current = stamp;
    if (current == null) {
      current = new Stamp(clock, columns, cells);
      stamp = current;
      cellsShared = true;
    }
    return current;
  }

  final int rows() {
    return cells.length / columns;
  }

  final long get(int process, int column) {
    int index = process * columns + column;
    return index < cells.length ? cells[index] : 0;
  }

  final void set(int process, int column, long value) {
    if (get(process, column) != value) {
      makeWritable(process + 1);
      cells[process * columns + column] = value;
    }
  }

  /**
   * Makes room for all that {@code m} knows, and returns the first row in which it differs from the
   * table, or {@link #rows} if there is none. Between checkpoints that is the common case.
   */
  final int firstRowToMerge(Stamp m) {
    long[] theirs = m.cells();
    if (theirs.length > cells.length) {
      makeWritable(m.rows());
    }
    int index = Arrays.mismatch(cells, theirs);
    return index < 0 ? rows() : index / columns;
  }

  private void makeWritable(int rows) {
    if (cellsShared || rows * columns > cells.length) {
      cells = Arrays.copyOf(cells, Math.max(cells.length, rows * columns));
      cellsShared = false;
      stamp = null;
    }
  }
}
