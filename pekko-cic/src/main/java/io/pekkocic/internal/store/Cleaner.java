package io.pekkocic.internal.store;

import static java.util.stream.Collectors.toCollection;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.Sweeper;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.NewGroupMarker;
import io.pekkocic.internal.store.records.RunClaim;
import java.io.IOException;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Marks the newest line and deletes what no kept or pinned line needs. It acts only on lines that
 * are known to be durable, so it may stop or fail at any point. Passes must not overlap.
 */
final class Cleaner {
  private static final Logger log = LoggerFactory.getLogger(Cleaner.class);

  private final Snapshots snapshots;
  private final Streams streams;
  private final NewGroupMarker newGroup;
  private final RunClaim run;
  private final Fence fence;
  private final PieceKeys pieceKeys;
  private final PinnedPieces pinned;
  private final boolean keepsHistory;
  private final long sweepIntervalNanos;

  private long marked;
  private long nextSweep = System.nanoTime();
  private long failuresSwept;
  private boolean failing;
  private volatile boolean abandoned;

  /**
   * What must stay after a commit.
   *
   * @param kept the kept lines, oldest first
   * @param horizon pieces from this key on belong to lines to come
   * @param reserved so may those in these ranges, if no line has named them yet
   * @param failures how many commits of this run have failed, perhaps leaving something behind
   */
  record Plan(List<LineRecord> kept, long horizon, List<KeyRange> reserved, long failures) {}

  Cleaner(GroupStore store, RunClaim run, Fence fence, PieceKeys pieceKeys, PinnedPieces pinned) {
    this.snapshots = store.snapshots();
    this.streams = store.streams();
    this.newGroup = store.newGroupMarker();
    this.run = run;
    this.fence = fence;
    this.pieceKeys = pieceKeys;
    this.pinned = pinned;
    this.keepsHistory = store.settings().history().every() != null;
    this.sweepIntervalNanos = store.tuning().sweepInterval().toNanos();
  }

  /** The store is closing under a pass, whose failure is then no news. The next run sweeps. */
  void abandon() {
    abandoned = true;
  }

  void clean(Plan plan) {
    try {
      // A later run may have started from a line that this one no longer keeps.
      fence.check();
      markAndDelete(plan);
      failing = false;
    } catch (Fence.ClaimGoneException | CheckpointException reportedByTheNextCommit) {
      failing = true;
    } catch (IOException | RuntimeException e) {
      if (!failing && !abandoned) {
        log.warn(
            "Clean-up of {} failed and follows the next commit: {}", streams.lines(), e.toString());
      }
      failing = true;
    }
  }

  private void markAndDelete(Plan plan) throws IOException {
    NavigableSet<Long> lines =
        plan.kept().stream().map(LineRecord::key).collect(toCollection(TreeSet::new));
    NavigableSet<Long> pieces =
        plan.kept().stream().flatMap(LineRecord::pieceKeys).collect(toCollection(TreeSet::new));
    boolean sweeps = plan.failures() > failuresSwept || System.nanoTime() - nextSweep >= 0;
    mark(lines.last());
    if (snapshots.exactly(streams.lines(), lines.last()).isEmpty()) {
      return; // An earlier copy has taken the store's place, and its lines are the only whole ones.
    }

    // Records go before their pieces, so that every record in the store is of a whole line.
    if (sweeps) {
      newGroup.remove();
      new Sweeper(snapshots, streams.lines(), lines, lines.last()).sweep();
    } else {
      snapshots.deleteUpTo(streams.lines(), lines.first() - 1);
    }
    NavigableSet<Long> garbage = pieceKeys.inUseBelow(plan.horizon());
    garbage.removeAll(pieces);
    // A line that is later than the plan may have brought these in.
    plan.reserved().forEach(range -> garbage.subSet(range.from(), range.to()).clear());
    if (!sweeps && !keepsHistory && garbage.isEmpty()) {
      return;
    }

    // Pins are read after the records have gone: see Pins.
    if (sweeps) {
      pinned.readAgain();
    } else {
      pinned.catchUp();
    }
    garbage.addAll(pinned.expire());
    garbage.removeAll(pieces);
    pieces.addAll(pinned.keys());
    NavigableSet<Long> unneeded = new TreeSet<>(garbage);
    unneeded.removeIf(pieces::contains);
    Sweeper sweeper =
        new Sweeper(
            snapshots, streams.pieces(Section.MAIN), pieces, plan.horizon(), plan.reserved());
    sweeper.delete(unneeded);
    // What only a savepoint needs is left to the sweep that follows its deletion.
    pieceKeys.release(garbage);
    if (sweeps) {
      sweeper.sweep();
      run.deleteEarlierClaims();
      failuresSwept = plan.failures();
      nextSweep = System.nanoTime() + sweepIntervalNanos;
    }
  }

  /** A mark outlives the loss of its line's record, and so reveals it. */
  private void mark(long line) throws IOException {
    if (line > marked) {
      marked = line;
      snapshots.save(Snapshot.empty(streams.marks(), line));
      snapshots.deleteUpTo(streams.marks(), line - 1);
    }
  }
}
