package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.LayerWriter;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.RunClaim;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One group's place in the store that a line is copied to. A marker comes first and the line's
 * record last, so a copy that broke off cannot be started from, and can be run again.
 */
final class CopyTarget {
  private static final Logger log = LoggerFactory.getLogger(CopyTarget.class);

  private final Snapshots store;
  private final String description;
  private final StoredGroup group;
  private final Streams streams;
  private final String pieces;
  private final StoreTuning tuning;
  private final Executor writes = StoreThreads.onDemand();
  private long marker;
  private @Nullable Run run;
  private long recordKey;

  /** The claim keeps this copy's keys apart from those of any other. */
  private record Run(RunClaim claim, PieceKeys keys) {}

  CopyTarget(Snapshots store, String description, StoredGroup group, StoreTuning tuning) {
    this.store = store;
    this.description = description;
    this.group = group;
    this.streams = group.streams();
    this.pieces = streams.pieces(Section.MAIN);
    this.tuning = tuning;
  }

  static void requireRoom(SnapshotSource store, String description, StoredGroup group)
      throws IOException {
    Streams streams = group.streams();
    List<String> mustBeEmpty =
        store.newestKey(streams.copying()) == 0
            ? streams.all(Section.MAIN)
            : List.of(streams.lines(), streams.marks(), streams.pins(), streams.newGroup());
    for (String stream : mustBeEmpty) {
      if (!stream.equals(streams.probes()) && store.floor(stream, Keys.NEWEST).isPresent()) {
        throw new CheckpointException(
            "The target, %s, already holds group '%s'. Copy to an empty store."
                .formatted(description, group.name()));
      }
    }
  }

  void begin() throws IOException {
    requireRoom(store, description, group);
    marker = ThreadLocalRandom.current().nextLong(1, Keys.of(1, 0));
    store.save(Snapshot.empty(streams.copying(), marker));
    RunClaim claim = RunClaim.claim(store, streams, 0);
    run = new Run(claim, new PieceKeys(claim.key(1)));
    // The group may have started just before the marker arrived.
    requireRoom(store, description, group);
    store.deleteUpTo(pieces, claim.key(0));
  }

  Layer write(EntryCursor entries) throws IOException, DamageException {
    return new LayerWriter(store, pieces, run().keys(), writes, tuning).write(entries, 0).layer();
  }

  int pieceBytes() {
    return tuning.pieceBytes();
  }

  EntryCursor read(Layer layer) throws IOException, DamageException {
    return new SectionReader(store, pieces).members(new Section(Section.MAIN, List.of(layer)));
  }

  void delete(Layer layer) throws IOException {
    for (Layer.Piece piece : layer.pieces().toList()) {
      store.delete(pieces, piece.key());
    }
  }

  /** Returns a record with the original's number and time. */
  LineRecord recordOf(LineRecord original, List<Layer> layers) {
    return new LineRecord(
        run().claim().key(original.number()),
        original.group(),
        original.storedAt(),
        List.of(new Section(Section.MAIN, layers)),
        original.returns());
  }

  void verify(LineRecord line, Census expected, Progress progress) throws IOException {
    try {
      Census found = new LineReader(store, streams, line).read("verifying", progress, entry -> {});
      if (!found.equals(expected)) {
        throw new DamageException("it has " + found + " and not " + expected);
      }
    } catch (DamageException e) {
      requireClaim();
      throw notKept(String.valueOf(e.getMessage()));
    }
  }

  /** Makes the line count. */
  void finish(LineRecord line) throws IOException {
    requireClaim();
    Snapshot record = line.seal(streams);
    recordKey = record.key();
    store.save(record);
    Optional<Snapshot> stored = store.exactly(record.stream(), record.key());
    if (stored.isEmpty() || !Arrays.equals(stored.get().bytes(), record.bytes())) {
      throw notKept("the line's record is missing or altered");
    }
    store.save(Snapshot.empty(streams.marks(), record.key()));
    run().claim().deleteEarlierClaims();
    store.deleteUpTo(streams.copying(), Keys.NEWEST);
  }

  /**
   * Deletes what this copy wrote. If that fails, the marker still keeps the group from starting.
   */
  void undo() {
    try {
      if (run != null) {
        if (recordKey != 0) {
          if (run.claim().standing() != RunClaim.Standing.HELD) {
            return; // The group has started from the line.
          }
          store.delete(streams.marks(), recordKey);
          store.delete(streams.lines(), recordKey);
        }
        for (long key : run.keys().inUseBelow(Keys.NEWEST)) {
          store.delete(pieces, key);
        }
        run.claim().withdraw();
      }
      // A claim that failed may have arrived, and only the marker lets the next copy pass it.
      if (marker != 0 && (run != null || store.newestKey(streams.runs()) == 0)) {
        store.delete(streams.copying(), marker);
      }
    } catch (IOException | CheckpointException e) {
      log.debug("What a failed copy wrote to {} could not all be deleted", description, e);
    }
  }

  private void requireClaim() throws IOException {
    if (run().claim().standing() != RunClaim.Standing.HELD) {
      throw new CheckpointException(
          "Another process has begun to write group '%s' to %s. Let only one do so."
              .formatted(group.name(), description));
    }
  }

  private CheckpointException notKept(String how) {
    return new CheckpointException(
        "The target, %s, did not keep what was written to it: %s. Mend it, or copy to another store."
            .formatted(description, how));
  }

  private Run run() {
    return Objects.requireNonNull(run, "begin comes first");
  }
}
