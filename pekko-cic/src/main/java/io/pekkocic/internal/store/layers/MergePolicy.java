package io.pekkocic.internal.store.layers;

import java.util.List;

/** Decides when a section's layers are merged. */
public interface MergePolicy {

  /** How many of the newest levels are worth merging after a commit of {@code changed} bytes. */
  int levelsToMerge(List<Level> levels, long changed, StoreTuning tuning);

  /**
   * For a writer that does not know which entries its commits replace. It merges everything once
   * the newer levels could have replaced all of the oldest, so the layers stay within about twice
   * the size that the last such merge left.
   */
  static int bySize(List<Level> levels, long changed, StoreTuning tuning) {
    if (levels.isEmpty() || levels.stream().anyMatch(level -> level.damage() != null)) {
      return 0;
    }
    Level oldest = levels.get(levels.size() - 1);
    long newer =
        levels.stream().mapToLong(level -> level.layer().size()).sum() - oldest.layer().size();
    // A few bytes can remove a large member, so each commit also pays a little towards the merge.
    long paid = (levels.get(0).tier() - oldest.tier()) * (tuning.carriedBytes() / 4);
    return newer + paid > oldest.layer().size() + tuning.inlineBytes()
        ? levels.size()
        : Compaction.levelsToMerge(levels, changed, tuning);
  }
}
