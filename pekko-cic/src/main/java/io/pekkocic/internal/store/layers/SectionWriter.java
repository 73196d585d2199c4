package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Moves one section from line to line, in two steps: {@link #prepare} writes its pieces, and once a
 * record that names the draft is durable, {@link #confirm} makes it the base of the next.
 */
public final class SectionWriter {
  /** With more levels than this, commits wait for merging to catch up. */
  private static final int MAX_LEVELS = 64;

  /** More than a record takes for a piece, and for all that is not in its section. */
  private static final int BYTES_PER_PIECE = 28;

  private static final int RECORD_OVERHEAD = 3_000;

  private final String name;
  private final Snapshots snapshots;
  private final PieceKeys keys;
  private final SectionReader reader;
  private final LayerWriter writer;
  private final Executor background;
  private final StoreTuning tuning;
  private final MergePolicy policy;

  private List<Level> levels = List.of();
  private long tier;
  private volatile boolean overOthers;
  private @Nullable Compaction compaction;

  /** The section as it will be if the next line counts. */
  public record Draft(Section section, List<Level> levels, long changedBytes) {}

  /** What a line changes. */
  public interface Changes {
    /** Gives the entries of a new layer, and has counted them in {@code live} by their end. */
    EntryCursor entries(long tier, LiveBytes live);
  }

  /** Takes the entries of a section as it is loaded. */
  public interface Visitor {
    void visit(Entry entry) throws DamageException;
  }

  public SectionWriter(
      String name,
      Snapshots snapshots,
      Streams streams,
      PieceKeys keys,
      StoreExecutors workers,
      StoreTuning tuning,
      MergePolicy policy) {
    this.name = name;
    this.snapshots = snapshots;
    this.keys = keys;
    this.reader = new SectionReader(snapshots, streams.pieces(name));
    this.writer = new LayerWriter(snapshots, streams.pieces(name), keys, workers.writes(), tuning);
    this.background = workers.background();
    this.tuning = tuning;
    this.policy = policy;
  }

  /** Reads a stored section in one pass, to carry on from it. Only a new writer can. */
  public void resume(Section section, Visitor visitor) throws IOException, DamageException {
    tier = section.layers().size();
    List<Level> stored = new ArrayList<>();
    for (Layer layer : section.layers()) {
      // Any of them may hold tombstones; the next merge finds out.
      stored.add(new Level(layer, tier - stored.size(), 0, true, null));
    }
    LiveBytes live = new LiveBytes(stored);
    EntryCursor members = reader.members(section);
    for (Entry entry = members.next(); entry != null; entry = members.next()) {
      visitor.visit(entry);
      live.add(entry);
    }
    levels = live.levels();
  }

  /** Returns a draft of layers that others wrote. None is read, and all count as needed. */
  public Draft assemble(List<Layer> layers) {
    tier += layers.size();
    List<Level> assembled = new ArrayList<>();
    for (Layer layer : layers) {
      assembled.add(new Level(layer, tier - assembled.size(), layer.size(), true, null));
    }
    return new Draft(sectionOf(assembled), assembled, 0);
  }

  /** Notes that lines will have others' layers below these, so that tombstones must stay. */
  public void lieOverOthers() {
    overOthers = true;
  }

  public Draft prepare(Changes changes) throws IOException, DamageException {
    finishMerge();
    LiveBytes live = new LiveBytes(levels);
    EntryCursor entries = changes.entries(++tier, live);
    // An inline level on top joins the new one, since it is rewritten anyway.
    boolean joins = !levels.isEmpty() && levels.get(0).isInline() && !isBeingMerged(levels.get(0));
    int joined = joins ? 1 : 0;
    List<EntryCursor> inputs = new ArrayList<>(List.of(entries));
    if (joins) {
      inputs.add(reader.entries(levels.get(0).layer(), levels.get(0).tier()));
    }
    LayerWriter.Written top =
        writer.write(
            new MergingCursor(inputs, overOthers || levels.size() > joined), tuning.inlineBytes());

    List<Level> counted = live.levels();
    long liveOnTop = live.unplaced() + (joins ? counted.remove(0).liveBytes() : 0);
    counted.add(0, Level.of(top, tier, liveOnTop));
    List<Level> next = stillNeeded(counted);
    requireUndamaged(next);
    fitInRecord(next);
    return new Draft(sectionOf(next), next, live.unplaced());
  }

  /** Takes in a merge that has ended, or that commits must wait for. True if none is left. */
  public boolean finishMerge() throws IOException {
    if (compaction != null && (compaction.isDone() || levels.size() > MAX_LEVELS)) {
      levels = compaction.applyTo(levels);
      compaction = null;
    }
    return compaction == null;
  }

  /** The section that the next draft will be made from. */
  public Section current() {
    return sectionOf(levels);
  }

  public void confirm(Draft draft) {
    levels = draft.levels();
    if (compaction == null) {
      int count = policy.levelsToMerge(levels, draft.changedBytes(), tuning);
      if (count > 0) {
        compaction = new Compaction(levels, count, overOthers, keys.next(), reader, writer);
        compaction.start(background);
      }
    }
  }

  /** Just after a confirmation: of the pieces below this key, later lines add none. */
  public long horizon() {
    return compaction == null ? keys.next() : compaction.firstKey();
  }

  private List<Level> stillNeeded(List<Level> counted) {
    List<Level> needed = new ArrayList<>();
    for (int depth = counted.size() - 1; depth >= 0; depth--) {
      Level level = counted.get(depth);
      boolean hidesOlderEntries = level.hasTombstones() && (overOthers || !needed.isEmpty());
      if (level.liveBytes() > 0 || hidesOlderEntries || isBeingMerged(level)) {
        needed.add(0, level);
      }
    }
    return needed;
  }

  /** A line that could not be loaded must not be reported as stored. */
  private static void requireUndamaged(List<Level> levels) throws DamageException {
    for (Level level : levels) {
      if (level.damage() != null) {
        throw new DamageException(level.damage());
      }
    }
  }

  /** Moves inline levels to pieces while the record would be too large for the store. */
  private void fitInRecord(List<Level> next) throws IOException {
    for (int depth = 0; depth < next.size(); depth++) {
      Level level = next.get(depth);
      if (level.isInline() && !isBeingMerged(level)) {
        int size = recordSize(next);
        if (snapshots.roomFor(size) == size) {
          return;
        }
        EntryCursor entries = reader.entries(level.layer(), level.tier());
        try {
          next.set(depth, Level.of(writer.write(entries, 0), level.tier(), level.liveBytes()));
        } catch (DamageException e) {
          throw new IllegalStateException("A layer in memory cannot be read", e);
        }
      }
    }
  }

  private static int recordSize(List<Level> levels) {
    long size = RECORD_OVERHEAD;
    for (Level level : levels) {
      Layer layer = level.layer();
      size += level.isInline() ? layer.size() : BYTES_PER_PIECE * layer.pieces().count();
    }
    return Math.toIntExact(size);
  }

  private Section sectionOf(List<Level> of) {
    return new Section(name, of.stream().map(Level::layer).toList());
  }

  private boolean isBeingMerged(Level level) {
    return compaction != null && compaction.reads(level);
  }
}
