package io.pekkocic.internal.store;

import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.List;

/**
 * Keeps the records of a group that spans a cluster, in the same format as {@link LineStore} does.
 * They name layers that the nodes have written, each through its {@link NodeStore}. Calls block,
 * and come from one thread. Failures are as for {@link LineStore}.
 */
public interface SharedLineStore extends AutoCloseable {
  /**
   * Takes over from any earlier writer, whose commits fail from now on, and reads the newest
   * record. It comes first, and may be called again after an {@code IOException}.
   *
   * @param knownLine a line that the caller knows to have been stored, or zero. A store that has
   *     not got that far counts as unreachable.
   */
  Opened open(long knownLine) throws IOException;

  /**
   * Stores the next line.
   *
   * @param reserved where nodes may have pieces that a later line will name
   */
  LineStore.Receipt commit(Line line, List<KeyRange> reserved) throws IOException;

  /** Tells whether a call has failed because another process opened the store. For any thread. */
  boolean wasSuperseded();

  @Override
  void close();

  /**
   * A line, and what its cluster notes beside it. The notes are empty when read unless the nodes
   * that made them can go on from the line.
   *
   * @param layers newest first
   * @param shares the notes that change with each line
   * @param layout the notes that seldom change, and are written only when this is another array
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Line(List<Layer> layers, byte[] shares, byte[] layout) {
    public static Line withoutNotes(List<Layer> layers) {
      return new Line(layers, LineRecord.NO_CLUSTER, LineRecord.NO_CLUSTER);
    }
  }

  /**
   * What was found.
   *
   * @param claim the key of this writer's claim, whose run is higher than that of any before
   * @param number zero only if the store has never held a line of this group
   */
  record Opened(long claim, long number, Line line) {}
}
