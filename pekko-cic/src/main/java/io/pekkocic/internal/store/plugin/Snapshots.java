package io.pekkocic.internal.store.plugin;

import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;

/**
 * A snapshot store. Calls block, and come from several threads. A call that fails may still take
 * effect, at any later time.
 */
public interface Snapshots extends SnapshotSource {

  /** Returns once the snapshot is durable. */
  void save(Snapshot snapshot) throws IOException;

  void delete(String stream, long key) throws IOException;

  /** Deletes the stream's snapshots with keys up to and including {@code key}. */
  void deleteUpTo(String stream, long key) throws IOException;
}
