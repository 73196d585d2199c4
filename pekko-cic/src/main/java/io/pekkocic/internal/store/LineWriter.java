package io.pekkocic.internal.store;

import static java.util.stream.Collectors.toCollection;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.CoalescingRunner;
import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.PieceAudit;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.layers.Sweeper;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.RunClaim;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes one run's lines. It reports a line only if every later run will find it whole. */
final class LineWriter {
  private static final Logger log = LoggerFactory.getLogger(LineWriter.class);

  /** The next run repeats any clean-up that this one does not finish. */
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(2);

  private final GroupStore store;
  private final Snapshots snapshots;
  private final RunClaim run;
  private final Fence fence;
  private final PieceKeys keys;
  private final SectionWriter section;
  private final PieceAudit audit;
  private final PinnedPieces pinned;
  private final Cleaner cleaner;
  private final CoalescingRunner cleanUp;
  private final List<LineRecord> kept;
  private final List<String> returns;
  private byte[] cluster;
  private long lastNumber;
  private long lastInHistory;
  private long failures;
  private boolean lastFailed;

  /** The key of a record that failed and may count nonetheless, or zero. */
  private long doubtful;

  /**
   * What earlier runs have left.
   *
   * @param kept the lines to keep, oldest first; the last is the one to go on from
   * @param lastNumber the highest line number that has been used
   * @param returns see {@link LineRecord#returns}
   * @param cluster see {@link LineRecord#cluster}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Start(List<LineRecord> kept, long lastNumber, List<String> returns, byte[] cluster) {}

  /** Writes what must be there before a line's record. */
  private interface Preparation {
    SectionWriter.Draft run() throws IOException, DamageException;
  }

  /** A line that counts. */
  record Committed(LineStore.Receipt receipt, Section section) {}

  LineWriter(
      GroupStore store,
      RunClaim run,
      Fence fence,
      PieceKeys keys,
      SectionWriter section,
      Start start) {
    this.store = store;
    this.snapshots = store.snapshots();
    this.run = run;
    this.fence = fence;
    this.keys = keys;
    this.section = section;
    this.audit = new PieceAudit(store.sectionReader(), store.tuning().checkPause());
    this.pinned = new PinnedPieces(store, Section.MAIN);
    this.cleaner = new Cleaner(store, run, fence, keys, pinned);
    this.cleanUp =
        new CoalescingRunner(store.executors().background(), store.tuning().cleanUpPause());
    this.kept = new ArrayList<>(start.kept());
    this.returns = List.copyOf(start.returns());
    this.cluster = start.cluster();
    this.lastNumber = start.lastNumber();
    store.snapshots().takeBytesSaved();
  }

  Committed commit(SectionWriter.Changes changes) throws IOException {
    Preparation writesPieces =
        () -> {
          long fresh = keys.next();
          SectionWriter.Draft draft = section.prepare(changes);
          audit.readSome(draft.section(), fresh);
          return draft;
        };
    Committed line = commit(writesPieces, LineRecord.NO_CLUSTER);
    cleanUp(section.horizon(), List.of());
    return line;
  }

  /**
   * Stores a line whose layers a cluster's nodes have written.
   *
   * @param first a snapshot that the record refers to, unless that is stored already
   */
  Committed commit(
      List<Layer> layers, @Nullable Snapshot first, byte[] ofCluster, List<KeyRange> reserved)
      throws IOException {
    Preparation writesNoPiece =
        () -> {
          if (first != null) {
            snapshots.save(first);
          }
          return section.assemble(layers);
        };
    Committed line = commit(writesNoPiece, ofCluster);
    line.section().pieces().forEach(piece -> keys.adopt(piece.key()));
    cleanUp(Keys.of(run.number() + 1, 0), reserved);
    return line;
  }

  private Committed commit(Preparation preparation, byte[] ofCluster) throws IOException {
    SectionWriter.Draft draft;
    LineRecord line;
    try {
      makeReady();
      draft = preparation.run();
      line = nextRecord(draft.section(), ofCluster);
      addToHistory(line.storedAt());
      doubtful = line.key();
      saveAndCheck(line);
    } catch (DamageException e) {
      noteFailure();
      // A later run deletes what this one still reads, and that is no damage.
      fence.check();
      throw damaged(e);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      // Entries are encoded between the writes of pieces, so any failure may leave some.
      noteFailure();
      throw e;
    }
    doubtful = 0;
    lastFailed = false;
    cluster = ofCluster;
    fence.lineCounts(line.key());
    section.confirm(draft);
    kept.add(line);
    if (kept.size() > store.settings().keepLines()) {
      kept.remove(0);
    }
    var receipt = new LineStore.Receipt(line.number(), store.snapshots().takeBytesSaved());
    return new Committed(receipt, draft.section());
  }

  private void cleanUp(long horizon, List<KeyRange> reserved) {
    var plan = new Cleaner.Plan(List.copyOf(kept), horizon, reserved, failures);
    cleanUp.submit(() -> cleaner.clean(plan));
  }

  /** What the last line that counts holds for a cluster, if that can still go on from it. */
  byte[] cluster() {
    return cluster;
  }

  Fence fence() {
    return fence;
  }

  RunClaim run() {
    return run;
  }

  CompletionStage<Void> finishCleanUp() {
    return CompletableFuture.runAsync(
        () -> cleanUp.finish(CLOSE_LIMIT), store.executors().background());
  }

  void close() {
    fence.close();
    cleanUp.finish(CLOSE_LIMIT);
    cleaner.abandon();
  }

  /** Keeps writes out of a store that is not this run's, and failed commits from piling up. */
  private void makeReady() throws IOException, DamageException {
    fence.checkUnlessSeenWithin(lastFailed ? Duration.ZERO : store.tuning().checkPause());
    if (lastFailed) {
      if (!holdsLastLine()) {
        audit.readAll(lastSection());
      }
      if (doubtful != 0) {
        coverDoubtfulRecord();
      }
      deleteLeftovers();
    }
  }

  /** A failed attempt uses up its number: its record may yet arrive, or be deleted. */
  private LineRecord nextRecord(Section contents, byte[] ofCluster) {
    return new LineRecord(
        run.key(++lastNumber),
        store.group(),
        store.clock().instant(),
        List.of(contents),
        returns,
        ofCluster);
  }

  /** Pins the last line of a period, before a line of a later one replaces it. */
  private void addToHistory(Instant now) throws IOException {
    if (!kept.isEmpty()) {
      LineRecord last = kept.get(kept.size() - 1);
      if (last.key() != lastInHistory && store.settings().history().takes(last.storedAt(), now)) {
        store.pins().add(null, last, now);
        lastInHistory = last.key();
      }
    }
  }

  private void saveAndCheck(LineRecord line) throws IOException, DamageException {
    snapshots.save(line.seal(store.streams()));
    Future<Boolean> followsPrevious = lookForPrevious(line);
    try {
      fence.check();
    } catch (Fence.ClaimGoneException e) {
      // In another deployment's store, the record would hide that one's lines.
      snapshots.delete(store.streams().lines(), line.key());
      throw e;
    }
    if (!StoreThreads.await(followsPrevious)) {
      audit.readAll(line.sections().get(0));
    }
  }

  /** A line that has no pieces is whole in any store. */
  private Future<Boolean> lookForPrevious(LineRecord line) {
    if (line.pieceKeys().findAny().isEmpty()) {
      return CompletableFuture.completedFuture(true);
    }
    FutureTask<Boolean> look = new FutureTask<>(this::holdsLastLine);
    store.executors().writes().execute(look);
    return look;
  }

  /** False of an earlier copy of the store, which has this run's claim but may lack its pieces. */
  private boolean holdsLastLine() throws IOException {
    long key = fence.lastLine();
    return key == 0 || snapshots.exactly(store.streams().lines(), key).isPresent();
  }

  private Section lastSection() {
    return kept.isEmpty()
        ? new Section(Section.MAIN, List.of())
        : kept.get(kept.size() - 1).sections().get(0);
  }

  /**
   * Repeats the last good line above the record that failed. No later run can then start from that
   * record, so its pieces may go. Until this succeeds, no more pieces are written.
   */
  private void coverDoubtfulRecord() throws IOException {
    String lines = store.streams().lines();
    LineRecord cover = nextRecord(lastSection(), cluster);
    // Covers that failed may have arrived too.
    sweep(lines, new TreeSet<>(), doubtful, cover.key());
    snapshots.save(cover.seal(store.streams()));
    fence.check();
    doubtful = 0;
    sweep(
        lines,
        kept.stream().map(LineRecord::key).collect(toCollection(TreeSet::new)),
        run.key(0),
        cover.key());
  }

  /** Deletes this run's pieces that no line names. A merge's cannot be told from them. */
  private void deleteLeftovers() throws IOException {
    if (section.finishMerge() && deleteRetiredRecords()) {
      NavigableSet<Long> needed =
          kept.stream().flatMap(LineRecord::pieceKeys).collect(toCollection(TreeSet::new));
      section.current().pieces().forEach(piece -> needed.add(piece.key()));
      pinned.catchUp();
      needed.addAll(pinned.keys());
      long end = keys.next();
      sweep(store.streams().pieces(Section.MAIN), needed, run.key(0), end);
      // What is still there, or arrives late, is swept after the next commit.
      NavigableSet<Long> swept = keys.inUseBelow(end).tailSet(run.key(0), true);
      swept.removeAll(needed);
      keys.release(swept);
    }
  }

  /** The cleaner may lag, and a line can be pinned for as long as its record is there. */
  private boolean deleteRetiredRecords() {
    try {
      if (!kept.isEmpty() && holdsLastLine()) {
        snapshots.deleteUpTo(store.streams().lines(), kept.get(0).key() - 1);
      }
      return true;
    } catch (IOException e) {
      log.debug("Old records of {} could not be deleted", store.subject(), e);
      return false;
    }
  }

  /** A store that does not delete must not keep commits from resuming. */
  private void sweep(String stream, NavigableSet<Long> needed, long above, long below) {
    try {
      new Sweeper(snapshots, stream, needed, below).sweepAbove(above);
    } catch (IOException e) {
      log.debug("What a failed commit left in {} could not be deleted", stream, e);
    }
  }

  private IOException damaged(DamageException damage) {
    return new IOException(
        "The store of %s has lost data that the next line needs: %s. Put it back, and commits resume; or restore a backup and restart."
            .formatted(store.subject(), damage.getMessage()));
  }

  private void noteFailure() {
    failures++;
    lastFailed = true;
  }
}
