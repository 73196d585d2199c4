package io.pekkocic.internal.store.plugin;

import java.io.IOException;

/** A store that is read beside its writer, whose clean-up may delete what has yet to be read. */
public interface HeldSnapshots extends SnapshotSource {
  /**
   * Keeps a snapshot readable by {@link #exactly} even if it is deleted, as far as there is room.
   *
   * @return false if it was found to be missing
   */
  boolean hold(String stream, long key) throws IOException;
}
