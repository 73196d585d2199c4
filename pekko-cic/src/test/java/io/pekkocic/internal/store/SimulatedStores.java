package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Executor;

/** The production stores over snapshots in memory, with no thread of their own. */
public final class SimulatedStores {
  private static final String GROUP = "group";
  private static final Streams STREAMS = Streams.of(GROUP);
  private static final String PIECES = STREAMS.pieces(Section.MAIN);

  private final MemorySnapshots disk = new MemorySnapshots();
  private final StoreTuning tuning;

  /**
   * Creates an empty store.
   *
   * @param tiny whether a few members make several pieces, layers and merges
   * @param sweeps whether each clean-up looks for pieces that no line has named
   */
  public SimulatedStores(boolean tiny, boolean sweeps) {
    Duration never = Duration.ofHours(1);
    StoreTuning sizes = tiny ? TestGroup.TINY : StoreTuning.SHARED;
    tuning =
        new StoreTuning(
            sizes.pieceBytes(),
            sizes.inlineBytes(),
            sizes.carriedBytes(),
            sizes.chunkBytes(),
            Duration.ZERO,
            sweeps ? Duration.ZERO : never,
            never);
  }

  public Snapshots disk() {
    return disk;
  }

  public SharedLineStore records(Snapshots through, Executor background) {
    return new SnapshotSharedStore(place(through, background));
  }

  public NodeStore ofNode(Snapshots through, Executor background) {
    return new NodeStore(place(through, background));
  }

  private GroupStore place(Snapshots through, Executor background) {
    var settings = new StoreSettings("unused", 2, Duration.ZERO, OptionalLong.empty(), false);
    return GroupStore.of(
        through,
        "simulated",
        GROUP,
        settings,
        new StoreExecutors(Runnable::run, background),
        tuning);
  }

  /** Reads the newest record's line as any other reader of the store would. */
  public List<StoredEntry> newestLine() throws IOException, DamageException {
    LineRecord record = LineRecord.open(disk.floor(STREAMS.lines(), Keys.NEWEST).orElseThrow());
    EntryCursor entries = new SectionReader(disk, PIECES).members(record.sections().get(0));
    List<StoredEntry> line = new ArrayList<>();
    for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
      line.add(Entries.decode(entry));
    }
    return line;
  }
}
