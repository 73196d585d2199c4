package io.pekkocic.internal.store.plugin;

import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The one way of reading that snapshot stores have in common. Calls block. */
public interface SnapshotSource {

  /**
   * Returns the stream's snapshot with the highest key that is at most {@code key}.
   *
   * @throws IOException if the store cannot be reached
   */
  Optional<Snapshot> floor(String stream, long key) throws IOException;

  /** Returns the snapshot with this very key. */
  default Optional<Snapshot> exactly(String stream, long key) throws IOException {
    return floor(stream, key).filter(found -> found.key() == key);
  }

  /** Returns the snapshot that comes before a key. */
  default Optional<Snapshot> below(String stream, long key) throws IOException {
    return key <= 0 ? Optional.empty() : floor(stream, key - 1);
  }

  /** Returns the stream's highest key, or zero if it is empty. */
  default long newestKey(String stream) throws IOException {
    return floor(stream, Keys.NEWEST).map(Snapshot::key).orElse(0L);
  }

  /** Reads a whole stream. */
  default List<Snapshot> newestFirst(String stream) throws IOException {
    List<Snapshot> all = new ArrayList<>();
    Optional<Snapshot> next = floor(stream, Keys.NEWEST);
    for (; next.isPresent(); next = below(stream, next.get().key())) {
      all.add(next.get());
    }
    return all;
  }
}
