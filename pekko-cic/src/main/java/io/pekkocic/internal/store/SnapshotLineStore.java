package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The lines of a group in one JVM: one section, whose writer also writes the records. */
final class SnapshotLineStore implements LineStore {
  /** The next run repeats any clean-up that this one does not finish. */
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(2);

  private final MeteredSnapshots snapshots;
  private final String description;
  private final String group;
  private final Streams streams;
  private final StoreSettings settings;
  private final Workers workers;
  private final Tuning tuning;
  private final LatestOnly cleanUp;
  private final List<LineRecord> kept = new ArrayList<>();

  private @Nullable Writing writing;
  private long lastNumber;
  private long failures;

  private record Writing(Run run, SectionWriter section, Cleaner cleaner) {}

  private record Resumed(LineRecord record, StoredLine line, SectionWriter section) {}

  SnapshotLineStore(
      Snapshots snapshots,
      String description,
      String group,
      StoreSettings settings,
      Workers workers,
      Tuning tuning) {
    this.snapshots = new MeteredSnapshots(snapshots);
    this.description = description;
    this.group = group;
    this.streams = Streams.of(group);
    this.settings = settings;
    this.workers = workers;
    this.tuning = tuning;
    this.cleanUp = new LatestOnly(workers.background(), tuning.cleanUpPause());
  }

  @Override
  public Optional<StoredLine> load() throws IOException {
    if (writing != null) {
      throw new IllegalStateException("The store is already loaded");
    }
    Run run = Run.claim(snapshots, streams);
    PieceKeys keys = new PieceKeys(run.key(1));
    Recovery recovery = new Recovery(snapshots, streams, subject());
    Optional<Resumed> resumed = recovery.load(settings.startLine(), line -> resume(line, keys));
    lastNumber = Keys.count(recovery.newestKey());
    if (resumed.isPresent()) {
      kept.addAll(recovery.before(resumed.get().record(), settings.keepLines() - 2));
      kept.add(resumed.get().record());
    }
    kept.stream()
        .flatMap(line -> line.sections().stream())
        .flatMap(Section::pieces)
        .forEach(piece -> keys.adopt(piece.key()));
    SectionWriter section = resumed.map(Resumed::section).orElseGet(() -> newSection(keys));
    writing = new Writing(run, section, new Cleaner(snapshots, streams, run, keys, tuning));
    snapshots.takeBytesSaved();
    return resumed.map(Resumed::line);
  }

  @Override
  public Receipt commit(LineChanges changes) throws IOException {
    Writing current = writing;
    if (current == null) {
      throw new IllegalStateException("The store must be loaded and open");
    }
    if (current.cleaner().isSuperseded()) {
      throw new CheckpointException(
          "Another process has opened %s, so this one stores no more lines. Stop this one."
              .formatted(subject()));
    }
    LineRecord line;
    try {
      line = write(changes, current);
    } catch (IOException e) {
      failures++;
      throw e;
    }
    kept.add(line);
    if (kept.size() > settings.keepLines()) {
      kept.remove(0);
    }
    Receipt receipt = new Receipt(line.number(), snapshots.takeBytesSaved());
    var plan = new Cleaner.Plan(List.copyOf(kept), current.section().horizon(), failures);
    cleanUp.submit(() -> current.cleaner().clean(plan));
    return receipt;
  }

  @Override
  public CompletionStage<Void> finishCleanUp() {
    return CompletableFuture.runAsync(() -> cleanUp.finish(CLOSE_LIMIT), workers.background());
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public void close() {
    writing = null;
    cleanUp.finish(CLOSE_LIMIT);
  }

  private LineRecord write(LineChanges changes, Writing current) throws IOException {
    SectionWriter.Draft draft = current.section().prepare(changes);
    // A failed attempt uses up its number: its record may yet arrive, or be deleted.
    long key = current.run().key(++lastNumber);
    LineRecord line = new LineRecord(key, group, Instant.now(), List.of(draft.section()));
    snapshots.save(line.seal(streams));
    current.section().confirm(draft);
    return line;
  }

  private Resumed resume(LineRecord line, PieceKeys keys) throws IOException, DamageException {
    if (!line.sections().stream().map(Section::name).toList().equals(List.of(Section.MAIN))) {
      throw new CheckpointException(
          "Line %d of %s was stored by a cluster. Start the group in a cluster."
              .formatted(line.number(), subject()));
    }
    SectionWriter section = newSection(keys);
    LineBuilder builder = new LineBuilder();
    section.resume(line.sections().get(0), builder::add);
    return new Resumed(line, builder.build(line), section);
  }

  private SectionWriter newSection(PieceKeys keys) {
    return new SectionWriter(Section.MAIN, snapshots, streams, keys, workers, tuning);
  }

  private String subject() {
    return "group '" + group + "' (store " + description + ")";
  }
}
