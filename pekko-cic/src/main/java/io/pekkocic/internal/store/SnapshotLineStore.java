package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.layers.Compaction;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** The lines of a group in one JVM. It remembers each member's parts, and writes only new ones. */
final class SnapshotLineStore implements LineStore {
  private final LineWriter writer;
  private MemberIndex index = new MemberIndex();

  private record Loading(LineBuilder line, MemberIndex index) implements SectionWriter.Visitor {
    @Override
    public void visit(Entry entry) throws DamageException {
      line.add(entry);
      index.put(entry);
    }
  }

  SnapshotLineStore(
      Snapshots snapshots,
      String description,
      String group,
      StoreSettings settings,
      StoreExecutors workers,
      StoreTuning tuning) {
    this.writer = new LineWriter(snapshots, description, group, settings, workers, tuning);
  }

  @Override
  public Optional<StoredLine> load() throws IOException {
    Optional<LineWriter.Loaded<Loading>> loaded =
        writer.load(
            () -> new Loading(new LineBuilder(), new MemberIndex()), Compaction::levelsToMerge);
    loaded.ifPresent(found -> index = found.visitor().index());
    return loaded.map(found -> found.visitor().line().build(found.record()));
  }

  @Override
  public Receipt commit(LineChanges changes) throws IOException {
    LineWriter.Committed line =
        writer.commit(
            (tier, live) -> index.entriesFor(changes, tier, live), LineWriter.Fence.AT_CLEAN_UP);
    line.entries().forEach(index::put);
    return line.receipt();
  }

  @Override
  public CompletionStage<Void> finishCleanUp() {
    return writer.finishCleanUp();
  }

  @Override
  public String description() {
    return writer.description();
  }

  @Override
  public void close() {
    writer.close();
  }
}
