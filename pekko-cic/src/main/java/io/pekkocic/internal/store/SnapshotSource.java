package io.pekkocic.internal.store;

import java.io.IOException;
import java.util.Optional;

/** The one way of reading that snapshot stores have in common. Calls block. */
public interface SnapshotSource {

  /**
   * Returns the stream's snapshot with the highest key that is at most {@code key}.
   *
   * @throws IOException if the store cannot be reached
   */
  Optional<Snapshot> floor(String stream, long key) throws IOException;
}
