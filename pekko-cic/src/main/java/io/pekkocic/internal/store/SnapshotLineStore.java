package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.layers.Chunker;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.MemberIndex;
import io.pekkocic.internal.store.layers.SectionWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lines of a group in one JVM. It remembers each member's parts, and writes only new ones. */
final class SnapshotLineStore implements LineStore {
  private static final Duration IDLE_CHECK = Duration.ofSeconds(5);

  private final GroupStore store;
  private volatile @Nullable LineWriter writer;
  private MemberIndex index = MemberIndex.EMPTY;

  private record Loading(LineBuilder line, MemberIndex.Editor index)
      implements SectionWriter.Visitor {
    @Override
    public void visit(Entry entry) throws DamageException {
      line.add(entry);
      index.add(entry);
    }
  }

  SnapshotLineStore(GroupStore store) {
    this.store = store;
  }

  @Override
  public Optional<StoredLine> load() throws IOException {
    if (writer != null) {
      throw new IllegalStateException("The store is already loaded");
    }
    LineOpener.Opened<Loading> opened =
        new LineOpener(store).open(() -> new Loading(new LineBuilder(), MemberIndex.EMPTY.edit()));
    writer = opened.writer();
    opened.line().ifPresent(found -> index = found.visitor().index().finish());
    return opened.line().map(found -> found.visitor().line().build(found.record()));
  }

  @Override
  public Receipt commit(List<? extends MemberChange> changes) throws IOException {
    MemberIndex.Editor next = index.edit();
    Chunker chunker = new Chunker(store.tuning().chunkBytes());
    LineWriter.Committed line =
        writer().commit((tier, live) -> new ChangedEntries(changes, next, chunker, tier, live));
    index = next.finish();
    return line.receipt();
  }

  @Override
  public void onTakeover(Consumer<CheckpointException> listener) {
    var unused = store.takeover().thenAccept(listener);
    writer().fence().watch(IDLE_CHECK, store.executors().background());
  }

  @Override
  public CompletionStage<Void> finishCleanUp() {
    LineWriter current = writer;
    return current == null ? CompletableFuture.allOf() : current.finishCleanUp();
  }

  @Override
  public String description() {
    return store.description();
  }

  @Override
  public void close() {
    LineWriter last = writer;
    writer = null;
    if (last != null) {
      last.close();
    }
  }

  private LineWriter writer() {
    LineWriter current = writer;
    if (current == null) {
      throw new IllegalStateException("The store must be loaded and open");
    }
    return current;
  }
}
