package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Merges a section's newest levels into one, while commits go on above them. */
public final class Compaction {
  private static final Logger log = LoggerFactory.getLogger(Compaction.class);

  private static final int FEW_LEVELS = 8;
  private static final int FAN_IN = 4;
  private static final int MAX_SPACE_FACTOR = 3;

  private final long newestTier;
  private final long oldestTier;
  private final long firstKey;
  private final Map<Long, String> damageByTier = new ConcurrentHashMap<>();
  private final FutureTask<LayerWriter.Written> result;

  /** Prepares to merge the newest {@code count} levels into pieces from {@code firstKey} on. */
  Compaction(
      List<Level> levels,
      int count,
      boolean overOthers,
      long firstKey,
      SectionReader reader,
      LayerWriter writer) {
    this.newestTier = levels.get(0).tier();
    this.oldestTier = levels.get(count - 1).tier();
    this.firstKey = firstKey;
    List<EntryCursor> inputs = levels.stream().limit(count).map(l -> watched(l, reader)).toList();
    boolean olderLevelsRemain = overOthers || count < levels.size();
    result = new FutureTask<>(() -> writer.write(new MergingCursor(inputs, olderLevelsRemain), 0));
  }

  /** How many of the newest levels are worth merging after a commit of {@code changed} bytes. */
  public static int levelsToMerge(List<Level> levels, long changed, StoreTuning tuning) {
    return levelsToMerge(levels, changed, tuning, MAX_SPACE_FACTOR, 0);
  }

  /**
   * The same, with another limit to the space that the levels take.
   *
   * @param spaceFactor how many times their current bytes that is
   * @param tombstones how many of their bytes are tombstones that no merge can drop
   */
  public static int levelsToMerge(
      List<Level> levels, long changed, StoreTuning tuning, int spaceFactor, long tombstones) {
    long total = 0;
    long live = tombstones;
    long inline = 0;
    int throughInline = 0;
    int throughSmall = 0;
    for (int depth = 0; depth < levels.size(); depth++) {
      Level level = levels.get(depth);
      if (level.damage() != null) {
        return 0;
      }
      long size = level.layer().size();
      if (level.isInline()) {
        inline += size;
        throughInline = depth + 1;
      }
      // A level is rewritten only into one several times its size, which amortises the cost.
      if (size * (FAN_IN - 1) <= total) {
        throughSmall = depth + 1;
      }
      total += size;
      live += level.liveBytes();
    }
    if (total > spaceFactor * live + tuning.inlineBytes()) {
      return levels.size();
    }
    boolean repeatsTooMuch = inline - changed > tuning.carriedBytes();
    return Math.max(
        repeatsTooMuch ? throughInline : 0, levels.size() > FEW_LEVELS ? throughSmall : 0);
  }

  void start(Executor executor) {
    executor.execute(result);
  }

  boolean reads(Level level) {
    return oldestTier <= level.tier() && level.tier() <= newestTier;
  }

  long firstKey() {
    return firstKey;
  }

  boolean isDone() {
    return result.isDone();
  }

  /** Waits for the merge, and returns the levels with its output in place of its inputs. */
  List<Level> applyTo(List<Level> levels) throws IOException {
    LayerWriter.Written merged;
    try {
      merged = StoreThreads.await(result);
    } catch (IOException e) {
      if (!result.isDone()) {
        throw e;
      }
      log.debug("A merge failed, and will be tried again", e);
      return levels.stream().map(this::withDamage).toList();
    }
    long live = levels.stream().filter(this::reads).mapToLong(Level::liveBytes).sum();
    List<Level> after = new ArrayList<>();
    for (Level level : levels) {
      if (level.tier() == newestTier) {
        after.add(Level.of(merged, newestTier, live));
      } else if (!reads(level)) {
        after.add(level);
      }
    }
    return after;
  }

  private Level withDamage(Level level) {
    String damage = damageByTier.get(level.tier());
    return damage == null ? level : level.damaged(damage);
  }

  private EntryCursor watched(Level level, SectionReader reader) {
    EntryCursor entries = reader.entries(level.layer(), level.tier());
    return () -> {
      try {
        return entries.next();
      } catch (DamageException e) {
        damageByTier.put(level.tier(), String.valueOf(e.getMessage()));
        throw e;
      }
    };
  }
}
