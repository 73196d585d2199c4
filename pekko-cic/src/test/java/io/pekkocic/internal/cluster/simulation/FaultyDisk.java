package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** One process's way to the store. A call that fails may take effect at once, later, or never. */
final class FaultyDisk implements Snapshots {
  private final World world;
  private final Snapshots disk;
  long bytesSaved;

  private interface Change {
    void apply() throws IOException;
  }

  FaultyDisk(World world) {
    this.world = world;
    disk = world.stores.disk();
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    if (fails()) {
      throw new IOException("unreachable");
    }
    return disk.floor(stream, key);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    bytesSaved += snapshot.bytes().length;
    change(() -> disk.save(snapshot));
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    change(() -> disk.delete(stream, key));
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    change(() -> disk.deleteUpTo(stream, key));
  }

  private void change(Change change) throws IOException {
    if (!fails()) {
      change.apply();
      return;
    }
    switch (world.time.random.nextInt(3)) {
      case 0 -> change.apply();
      case 1 -> world.time.after(world.time.upTo(1_500), () -> applyLate(change));
      default -> {}
    }
    throw new IOException("unreachable");
  }

  private void applyLate(Change change) {
    world.count("late writes");
    try {
      change.apply();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean fails() {
    return world.time.now() < world.storeDownUntil || world.time.oneIn(world.faults.storeCall());
  }
}
