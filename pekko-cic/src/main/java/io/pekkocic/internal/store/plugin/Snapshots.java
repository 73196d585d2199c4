package io.pekkocic.internal.store.plugin;

import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;

/**
 * A snapshot store. Calls block, and come from several threads. A call that fails may still take
 * effect, at any later time.
 */
public interface Snapshots extends SnapshotSource {

  /** Comes before any other call, and refuses a store in which lines would not be safe. */
  default void requireUsable() throws IOException {}

  /** Returns {@code wanted} if a snapshot may have that size, or else the most that it may have. */
  default int roomFor(int wanted) throws IOException {
    return wanted;
  }

  /** Returns once the snapshot is durable. */
  void save(Snapshot snapshot) throws IOException;

  void delete(String stream, long key) throws IOException;

  /** Deletes the stream's snapshots with keys up to and including {@code key}. */
  void deleteUpTo(String stream, long key) throws IOException;
}
