package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The records of a group in a cluster. It reads and writes no member. */
final class SnapshotSharedStore implements SharedLineStore {
  private static final Logger log = LoggerFactory.getLogger(SnapshotSharedStore.class);

  private final GroupStore store;
  private volatile @Nullable LineWriter writer;
  private byte @Nullable [] storedLayout;
  private long layoutKey;
  private long layouts;

  SnapshotSharedStore(GroupStore store) {
    this.store = store;
  }

  @Override
  public Opened open(long knownLine) throws IOException {
    if (writer != null) {
      throw new IllegalStateException("The store is already open");
    }
    LineOpener.Opened<Section> opened = new LineOpener(store).openUnread(knownLine);
    List<Layer> layers =
        opened.line().map(line -> line.section().current().layers()).orElse(List.of());
    Line line = withNotes(layers, opened.writer().cluster());
    writer = opened.writer();
    return new Opened(
        opened.writer().run().id(), opened.line().map(it -> it.record().number()).orElse(0L), line);
  }

  private Line withNotes(List<Layer> layers, byte[] cluster) throws IOException {
    if (cluster.length == 0) {
      return Line.withoutNotes(layers);
    }
    String stream = store.streams().layouts();
    try {
      Decoder in = new Decoder(cluster);
      long key = in.number();
      Snapshot layout =
          store
              .snapshots()
              .exactly(stream, key)
              .orElseThrow(() -> DamageException.missing(stream, key));
      return new Line(layers, in.remainder(), layout.open(Decoder::remainder));
    } catch (DamageException e) {
      log.warn("Any running nodes of {} return to its line: {}", store.subject(), e.getMessage());
      return Line.withoutNotes(layers);
    }
  }

  @Override
  public LineStore.Receipt commit(Line line, List<KeyRange> reserved) throws IOException {
    LineWriter current = writer;
    if (current == null) {
      throw new IllegalStateException("The store must be open");
    }
    boolean changed = line.layout() != storedLayout;
    // A key whose write failed is never used again.
    long key = changed ? current.run().key(++layouts) : layoutKey;
    Snapshot layout = changed ? Snapshot.seal(store.streams().layouts(), key, line.layout()) : null;
    byte[] cluster = new Encoder().number(key).raw(line.shares()).toBytes();
    LineStore.Receipt receipt = current.commit(line.layers(), layout, cluster, reserved).receipt();
    if (changed) {
      storedLayout = line.layout();
      layoutKey = key;
      store.executors().background().execute(() -> deleteLayoutsBelow(key));
    }
    return receipt;
  }

  private void deleteLayoutsBelow(long key) {
    try {
      store.snapshots().deleteUpTo(store.streams().layouts(), key - 1);
    } catch (IOException | CheckpointException e) {
      log.debug("Earlier layouts of {} stay until the next is written", store.subject(), e);
    }
  }

  @Override
  public boolean wasSuperseded() {
    return store.takeover().isDone();
  }

  @Override
  public void close() {
    LineWriter last = writer;
    writer = null;
    if (last != null) {
      last.close();
    }
  }
}
