package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.layers.Compaction;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.MergePolicy;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.Pin;
import io.pekkocic.internal.store.records.Recovery;
import io.pekkocic.internal.store.records.RunClaim;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a group's lines over from earlier runs, and makes the writer that goes on from them. */
final class LineOpener {
  private static final Logger log = LoggerFactory.getLogger(LineOpener.class);

  private final GroupStore store;
  private final Recovery recovery;

  /** A whole line, and the visitor that has seen all its entries. */
  record Loaded<V>(LineRecord record, V visitor, SectionWriter section) {}

  /** The line is empty only if the store has never held one of this group. */
  record Opened<V>(LineWriter writer, Optional<Loaded<V>> line) {}

  LineOpener(GroupStore store) {
    this.store = store;
    this.recovery = new Recovery(store.snapshots(), store.streams(), store.subject());
  }

  /** Readies a section's writer to go on from a stored section. */
  private interface Resumption<V> {
    V resume(SectionWriter writer, Section stored) throws IOException, DamageException;
  }

  /** Claims a run and reads the line to start from. Each line that is tried gets a new visitor. */
  <V extends SectionWriter.Visitor> Opened<V> open(Supplier<V> visitors) throws IOException {
    Resumption<V> readsAll =
        (writer, stored) -> {
          V visitor = visitors.get();
          writer.resume(stored, visitor);
          return visitor;
        };
    return open(readsAll, Compaction::levelsToMerge, 0);
  }

  /**
   * Claims a run and finds the line to start from, but reads only its record.
   *
   * @param knownLine a line that the caller knows to have been stored, or zero
   */
  Opened<Section> openUnread(long knownLine) throws IOException {
    Resumption<Section> readsNothing =
        (writer, stored) -> {
          writer.confirm(writer.assemble(stored.layers()));
          return stored;
        };
    return open(readsNothing, (levels, changed, tuning) -> 0, knownLine);
  }

  private <V> Opened<V> open(Resumption<V> resumption, MergePolicy policy, long knownLine)
      throws IOException {
    RunClaim run = claim(knownLine);
    Fence fence = new Fence(store, run);
    PieceKeys keys = new PieceKeys(run.key(1));
    Supplier<SectionWriter> sections = () -> store.sectionWriter(keys, policy);
    List<String> returns = new ArrayList<>(recovery.returnsSoFar());
    Optional<LineChoice> wanted = wantedLine(returns, knownLine);
    long newest = recovery.newestKey();
    Optional<Loaded<V>> loaded;
    try {
      loaded = recovery.load(wanted, line -> resume(line, sections.get(), resumption));
      if (loaded.isEmpty()) {
        requireNewGroup();
      } else if (wanted.isPresent()) {
        keepWhatIsLeftBehind(loaded.get().record());
        returns.add(wanted.get().text());
      }
    } catch (CheckpointException refusal) {
      // A later run deletes what this one still reads, and that is no damage.
      fence.check();
      throw refusal;
    }
    List<LineRecord> kept = new ArrayList<>();
    byte[] cluster = LineRecord.NO_CLUSTER;
    if (loaded.isPresent()) {
      LineRecord record = loaded.get().record();
      kept.addAll(recovery.before(record, store.settings().keepLines() - 2));
      kept.add(record);
      fence.lineCounts(record.key());
      // Nodes that still run have gone on from the newest line, and cannot from any other.
      if (wanted.isEmpty() && record.key() >= newest) {
        cluster = record.cluster();
      }
    }
    kept.stream().flatMap(LineRecord::pieceKeys).forEach(keys::adopt);
    var start = new LineWriter.Start(kept, Keys.count(recovery.newestKey()), returns, cluster);
    SectionWriter section = loaded.map(Loaded::section).orElseGet(sections);
    LineWriter writer = new LineWriter(store, run, fence, keys, section, start);
    if (wanted.isPresent()) {
      // At once, so that the newest record is always of the work that the group goes on from.
      writer.commit((tier, live) -> EntryCursor.of(List.of()));
    }
    return new Opened<>(writer, loaded);
  }

  private RunClaim claim(long knownLine) throws IOException {
    store.snapshots().requireUsable();
    long newest = recovery.newestKey();
    if (Keys.count(newest) < knownLine) {
      throw new IOException(
          "The store of %s has lost line %d, so it has been emptied or swapped. Put it back; or stop all nodes and start again, to go on from what it holds now."
              .formatted(store.subject(), knownLine));
    }
    if (newest == 0) {
      if (store.snapshots().newestKey(store.streams().copying()) != 0) {
        throw new CheckpointException(
            "A copy of %s is under way or was broken off. Let it finish, or run it again."
                .formatted(store.subject()));
      }
      if (store.settings().requiresLine()) {
        throw new CheckpointException(
            "There is no line of %s, and pekko.cic.recovery.require-line is on. Name the right store, or turn that off to start afresh."
                .formatted(store.subject()));
      }
      store.newGroupMarker().placeIfUnused();
    }
    return RunClaim.claim(store.snapshots(), store.streams(), newest);
  }

  /** Returns the line that the settings name, unless the group has gone back to it before. */
  private Optional<LineChoice> wantedLine(List<String> returns, long knownLine) {
    Optional<LineChoice> wanted = store.settings().startLine();
    if (wanted.isPresent() && returns.contains(wanted.get().text())) {
      log.warn(
          "Starting {} from its newest line: it has already gone back to {}. Remove pekko.cic.recovery.line; or, to go back there again, set it to a new savepoint of that line.",
          store.subject(),
          wanted.get());
      return Optional.empty();
    }
    if (wanted.isPresent() && knownLine > 0) {
      throw new CheckpointException(
          "pekko.cic.recovery.line would take %s back to %s while it runs. Stop all nodes and then start them, or set it to newest."
              .formatted(store.subject(), wanted.get()));
    }
    return wanted;
  }

  /** Makes a savepoint of the line that the group would have started from. */
  private void keepWhatIsLeftBehind(LineRecord start) throws IOException {
    Optional<LineRecord> newest = recovery.newestWhole();
    if (newest.isEmpty() || newest.get().key() == start.key()) {
      return;
    }
    String name = "left-behind-" + newest.get().number();
    if (Pin.readable(store.snapshots(), store.streams()).stream()
        .noneMatch(pin -> name.equals(pin.name()) && pin.line().key() == newest.get().key())) {
      store.pins().take(name, Optional.of(LineChoice.of(newest.get().number())));
    }
    log.info(
        "Taking {} back to line {}. The later work stays in the savepoint '{}' until that is deleted.",
        store.subject(),
        start.number(),
        name);
  }

  private void requireNewGroup() throws IOException {
    if (!store.newGroupMarker().isPresent()) {
      throw new CheckpointException(
          "The lines of %s are missing, but other snapshots of it are there: the store was partly copied or partly deleted. Restore it from a backup, or delete all that begins with %s to start afresh."
              .formatted(store.subject(), store.streams().prefix()));
    }
  }

  private <V> Loaded<V> resume(LineRecord line, SectionWriter section, Resumption<V> resumption)
      throws IOException, DamageException {
    if (!line.sections().stream().map(Section::name).toList().equals(List.of(Section.MAIN))) {
      throw new CheckpointException(
          "Line %d of %s has sections that this release cannot read. Use the release that wrote it."
              .formatted(line.number(), store.subject()));
    }
    return new Loaded<>(line, resumption.resume(section, line.sections().get(0)), section);
  }
}
