package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;

/** Deletes from one stream the snapshots below a horizon that are not needed. */
public final class Sweeper {
  private final Snapshots snapshots;
  private final String stream;
  private final NavigableSet<Long> needed;
  private final long horizon;
  private final List<KeyRange> reserved;

  public Sweeper(Snapshots snapshots, String stream, NavigableSet<Long> needed, long horizon) {
    this(snapshots, stream, needed, horizon, List.of());
  }

  /** Creates one that leaves alone what other writers may have put in these ranges. */
  public Sweeper(
      Snapshots snapshots,
      String stream,
      NavigableSet<Long> needed,
      long horizon,
      List<KeyRange> reserved) {
    this.reserved = reserved;
    this.snapshots = snapshots;
    this.stream = stream;
    this.needed = needed;
    this.horizon = horizon;
  }

  /** Deletes keys that are known to be garbage, and reads nothing. */
  public void delete(NavigableSet<Long> garbage) throws IOException {
    if (garbage.lower(lowestKept()) != null) {
      snapshots.deleteUpTo(stream, lowestKept() - 1);
    }
    for (long key : garbage.tailSet(lowestKept())) {
      snapshots.delete(stream, key);
    }
  }

  /** Deletes what nobody knows of. Stores cannot list keys, so it probes each gap with a read. */
  public void sweep() throws IOException {
    long lowestKept = lowestKept();
    snapshots.deleteUpTo(stream, lowestKept - 1);
    sweepAbove(lowestKept);
  }

  /** Sweeps only the keys above {@code floor}. */
  public void sweepAbove(long floor) throws IOException {
    long key = horizon - 1;
    while (key > floor) {
      key = belowReserved(key);
      if (key > floor && !needed.contains(key)) {
        Optional<Snapshot> found = snapshots.floor(stream, key);
        if (found.isEmpty() || found.get().key() <= floor) {
          return;
        }
        key = found.get().key();
        if (!needed.contains(key) && belowReserved(key) == key) {
          snapshots.delete(stream, key);
        }
      }
      key--;
    }
  }

  private long lowestKept() {
    long lowest = needed.isEmpty() ? horizon : Math.min(needed.first(), horizon);
    return reserved.stream().mapToLong(KeyRange::from).reduce(lowest, Math::min);
  }

  /** Returns the highest key up to this one that is in no reserved range. */
  private long belowReserved(long key) {
    for (KeyRange range : reserved) {
      if (range.contains(key)) {
        return belowReserved(range.from() - 1);
      }
    }
    return key;
  }
}
