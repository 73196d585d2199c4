package io.pekkocic.internal.store.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Counts how much of each level is still needed. A level that nothing needs is dropped unread, so a
 * group whose members all change in every commit never merges.
 */
public final class LiveBytes {
  /** The tier of parts in layers that lie below the writer's own. */
  public static final long FOREIGN = 0;

  private final List<Level> levels;
  private final long[] bytes;
  private long unplaced;

  /** Starts from the counts of these levels, which are newest first. */
  LiveBytes(List<Level> levels) {
    this.levels = levels;
    this.bytes = new long[levels.size()];
    Arrays.setAll(bytes, depth -> levels.get(depth).liveBytes());
  }

  public void add(Entry entry) {
    count(entry, 1);
  }

  public void subtract(Entry entry) {
    count(entry, -1);
  }

  /** The bytes of parts that are newer than every level. */
  long unplaced() {
    return unplaced;
  }

  List<Level> levels() {
    List<Level> counted = new ArrayList<>(bytes.length + 1);
    for (int depth = 0; depth < bytes.length; depth++) {
      counted.add(levels.get(depth).withLiveBytes(bytes[depth]));
    }
    return counted;
  }

  private void count(Entry entry, long sign) {
    if (entry.isTombstone()) {
      return;
    }
    count(entry.tier(), sign * entry.overhead());
    EncodedPart checkpoint = entry.checkpoint();
    if (checkpoint != null) {
      count(checkpoint.tier(), sign * checkpoint.size());
      for (int i = 0; i < checkpoint.chunks().size(); i++) {
        EncodedPart chunk = checkpoint.chunks().get(i).content();
        count(chunk.tier(), sign * chunk.size());
      }
    }
    for (int i = 0; i < entry.batches().size(); i++) {
      EncodedPart messages = entry.batches().get(i).messages();
      count(messages.tier(), sign * messages.size());
    }
  }

  private void count(long tier, long size) {
    if (tier == FOREIGN) {
      return;
    }
    int depth = -1;
    while (depth + 1 < bytes.length && levels.get(depth + 1).tier() >= tier) {
      depth++;
    }
    if (depth < 0) {
      unplaced += size;
    } else {
      bytes[depth] += size;
    }
  }
}
