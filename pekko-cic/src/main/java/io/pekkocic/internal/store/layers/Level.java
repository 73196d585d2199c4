package io.pekkocic.internal.store.layers;

import org.jspecify.annotations.Nullable;

/**
 * A layer, and what its section's writer knows about it.
 *
 * @param tier it holds the parts with tiers up to this one and above the next older level's, so a
 *     merge moves parts without changing what the writer remembers of each member
 * @param liveBytes about how much of it the newest line needs; exactly zero if nothing
 * @param damage what a merge found wrong with it
 */
public record Level(
    Layer layer, long tier, long liveBytes, boolean hasTombstones, @Nullable String damage) {

  static Level of(LayerWriter.Written written, long tier, long liveBytes) {
    return new Level(written.layer(), tier, liveBytes, written.hasTombstones(), null);
  }

  Level withLiveBytes(long bytes) {
    return new Level(layer, tier, bytes, hasTombstones, damage);
  }

  Level damaged(String how) {
    return new Level(layer, tier, liveBytes, hasTombstones, how);
  }

  boolean isInline() {
    return layer instanceof Layer.Inline;
  }
}
