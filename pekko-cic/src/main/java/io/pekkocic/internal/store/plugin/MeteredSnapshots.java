package io.pekkocic.internal.store.plugin;

import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the bytes saved, so that receipts include what merges write between commits. */
public final class MeteredSnapshots implements Snapshots {
  private final Snapshots snapshots;
  private final AtomicLong bytesSaved = new AtomicLong();

  public MeteredSnapshots(Snapshots snapshots) {
    this.snapshots = snapshots;
  }

  /** The bytes saved since the last call. */
  public long takeBytesSaved() {
    return bytesSaved.getAndSet(0);
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    return snapshots.floor(stream, key);
  }

  @Override
  public Optional<Snapshot> exactly(String stream, long key) throws IOException {
    return snapshots.exactly(stream, key);
  }

  @Override
  public void requireUsable() throws IOException {
    snapshots.requireUsable();
  }

  @Override
  public int roomFor(int wanted) throws IOException {
    return snapshots.roomFor(wanted);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    snapshots.save(snapshot);
    bytesSaved.addAndGet(snapshot.bytes().length);
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    snapshots.delete(stream, key);
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    snapshots.deleteUpTo(stream, key);
  }
}
