package io.pekkocic.internal.store.layers;

import java.util.List;

/** Decides when a section's layers are merged. */
public interface MergePolicy {

  /** How many of the newest levels are worth merging after a commit of {@code changed} bytes. */
  int levelsToMerge(List<Level> levels, long changed, StoreTuning tuning);
}
