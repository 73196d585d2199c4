package io.pekkocic.internal.store.plugin;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;
import java.util.Optional;

/** Makes any usable plugin behave as {@link Snapshots} says, and refuses the others. */
public final class CheckedPlugin implements Snapshots {
  private final PluginSnapshots plugin;
  private final Probes probes;
  private final ItemLimit limit;
  private volatile StartCheck.Latest latest = StartCheck.Latest.HIGHEST_KEY;

  private CheckedPlugin(PluginSnapshots plugin, String probeStream) {
    this.plugin = plugin;
    this.probes = new Probes(plugin, probeStream);
    this.limit = new ItemLimit(probes, plugin.id());
  }

  /** Returns the plugin behind its checks. The default store needs none. */
  public static Snapshots around(PluginSnapshots plugin, String probeStream) {
    return plugin.isFileStore() ? plugin : new CheckedPlugin(plugin, probeStream);
  }

  @Override
  public void requireUsable() throws IOException {
    Optional<String> unsafe = plugin.settings().whyUnsafe();
    if (unsafe.isPresent()) {
      throw new CheckpointException("The plugin " + plugin.id() + " " + unsafe.get());
    }
    latest = StartCheck.run(probes, plugin.id());
  }

  @Override
  public int roomFor(int wanted) throws IOException {
    return limit.roomFor(wanted);
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    Optional<Snapshot> found = plugin.floor(stream, key);
    while (latest == StartCheck.Latest.LAST_SAVED && found.isPresent() && found.get().key() < key) {
      long highest = found.get().key();
      Optional<Snapshot> higher = plugin.load(stream, highest + 1, key);
      if (higher.isEmpty() || higher.get().key() <= highest) {
        break;
      }
      found = higher;
    }
    return found;
  }

  @Override
  public Optional<Snapshot> exactly(String stream, long key) throws IOException {
    return plugin.load(stream, key, key).filter(found -> found.key() == key);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    int size = snapshot.bytes().length;
    try {
      int room = roomFor(size);
      if (room < size) {
        throw new IOException(
            "The line needs a snapshot of %d bytes, and %s is known to keep only %d. Raise the store's limit; in MySQL and MariaDB, make snapshot_payload a LONGBLOB."
                .formatted(size, plugin.id(), room));
      }
      plugin.save(snapshot);
    } catch (IOException e) {
      if (size > ItemLimit.SMALLEST) {
        limit.forget();
      }
      throw e;
    }
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    plugin.delete(stream, key);
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    plugin.deleteUpTo(stream, key);
  }
}
