package io.pekkocic.internal.store.records;

import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A snapshot that says that a group has yet to store its first line. Only its presence permits a
 * fresh start, so no part of a store that once held a line can pass for a new one.
 */
public record NewGroupMarker(Snapshots snapshots, Streams streams) {
  /** For a store with no line and no mark, before the claim: marks it if it holds nothing else. */
  public void placeIfUnused() throws IOException {
    // Format 1 had no marker, so its claims say nothing.
    boolean claimed =
        snapshots
            .floor(streams.runs(), Keys.NEWEST)
            .filter(claim -> !RunClaim.isOfFormatOne(claim))
            .isPresent();
    if (!claimed
        && snapshots.newestKey(streams.pieces(Section.MAIN)) == 0
        && snapshots.newestKey(streams.pins()) == 0) {
      long key = ThreadLocalRandom.current().nextLong(1, Keys.of(1, 0));
      snapshots.save(Snapshot.empty(streams.newGroup(), key));
    }
  }

  public boolean isPresent() throws IOException {
    return snapshots.floor(streams.newGroup(), Keys.NEWEST).isPresent();
  }

  public void remove() throws IOException {
    snapshots.deleteUpTo(streams.newGroup(), Keys.NEWEST);
  }
}
