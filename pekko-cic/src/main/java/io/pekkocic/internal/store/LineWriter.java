package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.CoalescingRunner;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.MergePolicy;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.MeteredSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a group's lines over from earlier runs, writes the next ones, and drops the old. */
final class LineWriter {
  /** The next run repeats any clean-up that this one does not finish. */
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(2);

  private final MeteredSnapshots snapshots;
  private final String description;
  private final String group;
  private final Streams streams;
  private final StoreSettings settings;
  private final StoreExecutors workers;
  private final StoreTuning tuning;
  private final CoalescingRunner cleanUp;
  private final List<LineRecord> kept = new ArrayList<>();
  private @Nullable Writing writing;
  private long lastNumber;
  private long failures;
  private volatile boolean superseded;

  private record Writing(RunClaim run, SectionWriter section, Cleaner cleaner) {}

  /** A whole line, and the visitor that has seen all its entries. */
  record Loaded<V>(LineRecord record, V visitor) {}

  /** A line that counts, and the entries that it changed. */
  record Committed(LineStore.Receipt receipt, Section section, List<Entry> entries) {}

  /** When a writer looks whether a later one has taken over. */
  enum Fence {
    /** In the background. Until then its lines are reported as stored, and are lost. */
    AT_CLEAN_UP,
    /** After each record, at the cost of a read. Every later run finds a line that was reported. */
    AT_COMMIT
  }

  private record Resumed<V>(Loaded<V> loaded, SectionWriter section) {}

  LineWriter(
      Snapshots snapshots,
      String description,
      String group,
      StoreSettings settings,
      StoreExecutors workers,
      StoreTuning tuning) {
    this.snapshots = new MeteredSnapshots(snapshots);
    this.description = description;
    this.group = group;
    this.streams = Streams.of(group);
    this.settings = settings;
    this.workers = workers;
    this.tuning = tuning;
    this.cleanUp = new CoalescingRunner(workers.background(), tuning.cleanUpPause());
  }

  /** Claims a run and finds the line to start from. Each line that is tried gets a new visitor. */
  <V extends SectionWriter.Visitor> Optional<Loaded<V>> load(
      Supplier<V> visitors, MergePolicy policy) throws IOException {
    if (writing != null) {
      throw new IllegalStateException("The store is already loaded");
    }
    RunClaim run = RunClaim.claim(snapshots, streams);
    PieceKeys keys = new PieceKeys(run.key(1));
    Supplier<SectionWriter> sections =
        () -> new SectionWriter(Section.MAIN, snapshots, streams, keys, workers, tuning, policy);
    Recovery recovery = new Recovery(snapshots, streams, subject());
    Optional<Resumed<V>> resumed;
    try {
      resumed =
          recovery.load(settings.startLine(), line -> resume(line, sections.get(), visitors.get()));
    } catch (CheckpointException refusal) {
      // A later run deletes what this one still reads, and that is no damage.
      refuseIf(run.isSuperseded());
      throw refusal;
    }
    lastNumber = Keys.count(recovery.newestKey());
    if (resumed.isPresent()) {
      LineRecord record = resumed.get().loaded().record();
      kept.addAll(recovery.before(record, settings.keepLines() - 2));
      kept.add(record);
    }
    kept.stream()
        .flatMap(line -> line.sections().stream())
        .flatMap(Section::pieces)
        .forEach(piece -> keys.adopt(piece.key()));
    SectionWriter section = resumed.map(Resumed::section).orElseGet(sections);
    writing = new Writing(run, section, new Cleaner(snapshots, streams, run, keys, tuning));
    snapshots.takeBytesSaved();
    return resumed.map(Resumed::loaded);
  }

  Committed commit(SectionWriter.Changes changes, Fence fence) throws IOException {
    Writing current = writing();
    refuseIf(current.cleaner().isSuperseded());
    SectionWriter.Draft draft;
    LineRecord line;
    try {
      draft = current.section().prepare(changes);
      // A failed attempt uses up its number: its record may yet arrive, or be deleted.
      long key = current.run().key(++lastNumber);
      line = new LineRecord(key, group, Instant.now(), List.of(draft.section()));
      snapshots.save(line.seal(streams));
      if (fence == Fence.AT_COMMIT) {
        requireNotSuperseded();
      }
    } catch (IOException e) {
      failures++;
      throw e;
    }
    current.section().confirm(draft);
    kept.add(line);
    if (kept.size() > settings.keepLines()) {
      kept.remove(0);
    }
    var receipt = new LineStore.Receipt(line.number(), snapshots.takeBytesSaved());
    var plan = new Cleaner.Plan(List.copyOf(kept), current.section().horizon(), failures);
    cleanUp.submit(() -> current.cleaner().clean(plan));
    return new Committed(receipt, draft.section(), draft.entries());
  }

  /** Asks the store whether a later run has been claimed. */
  void requireNotSuperseded() throws IOException {
    refuseIf(writing().run().isSuperseded());
  }

  /** Tells whether this writer has refused because of a later run. For any thread. */
  boolean wasSuperseded() {
    return superseded;
  }

  long run() {
    return writing().run().number();
  }

  SectionReader reader() {
    return new SectionReader(snapshots, streams.pieces(Section.MAIN));
  }

  String description() {
    return description;
  }

  /** Names the group and the store in messages. */
  String subject() {
    return "group '" + group + "' (store " + description + ")";
  }

  CompletionStage<Void> finishCleanUp() {
    return CompletableFuture.runAsync(() -> cleanUp.finish(CLOSE_LIMIT), workers.background());
  }

  void close() {
    Writing last = writing;
    writing = null;
    cleanUp.finish(CLOSE_LIMIT);
    if (last != null) {
      last.cleaner().abandon();
    }
  }

  private Writing writing() {
    Writing current = writing;
    if (current == null) {
      throw new IllegalStateException("The store must be loaded and open");
    }
    return current;
  }

  private void refuseIf(boolean laterRunSeen) {
    superseded |= laterRunSeen;
    if (superseded) {
      throw new CheckpointException(
          "Another process has opened %s, so this one stores no more lines. Stop this one."
              .formatted(subject()));
    }
  }

  private <V extends SectionWriter.Visitor> Resumed<V> resume(
      LineRecord line, SectionWriter section, V visitor) throws IOException, DamageException {
    if (!line.sections().stream().map(Section::name).toList().equals(List.of(Section.MAIN))) {
      throw new CheckpointException(
          "Line %d of %s has sections that this release cannot read. Use the release that wrote it."
              .formatted(line.number(), subject()));
    }
    section.resume(line.sections().get(0), visitor);
    return new Resumed<>(new Loaded<>(line, visitor), section);
  }
}
