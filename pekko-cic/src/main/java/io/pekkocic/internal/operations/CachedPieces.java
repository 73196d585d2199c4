package io.pekkocic.internal.operations;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.HeldSnapshots;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Holds on to a plugin's snapshots by reading them into memory, up to a limit. A line's newest
 * pieces are asked for first, and they are the ones that a running group soon deletes.
 */
final class CachedPieces implements HeldSnapshots {
  private final SnapshotSource source;
  private final Map<String, Snapshot> held = new HashMap<>();
  private long room;

  CachedPieces(SnapshotSource source, long maxBytes) {
    this.source = source;
    this.room = maxBytes;
  }

  @Override
  public boolean hold(String stream, long key) throws IOException {
    String name = Snapshot.name(stream, key);
    if (room <= 0 || held.containsKey(name)) {
      return true;
    }
    Optional<Snapshot> found = source.exactly(stream, key);
    if (found.isPresent()) {
      held.put(name, found.get());
      room -= found.get().bytes().length;
    }
    return found.isPresent();
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    return source.floor(stream, key);
  }

  @Override
  public Optional<Snapshot> exactly(String stream, long key) throws IOException {
    Snapshot known = held.get(Snapshot.name(stream, key));
    return known != null ? Optional.of(known) : source.exactly(stream, key);
  }
}
