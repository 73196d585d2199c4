package io.pekkocic.internal.store.plugin;

import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Short-lived snapshots that test a plugin, in a stream that holds nothing else. */
final class Probes {
  private static final Logger log = LoggerFactory.getLogger(Probes.class);
  private static final int RANDOM_BITS = 20;

  /** Younger probes may be those of a process that is still running. */
  private static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

  private final PluginSnapshots plugin;
  private final String stream;

  Probes(PluginSnapshots plugin, String stream) {
    this.plugin = plugin;
    this.stream = stream;
  }

  /** Returns an even key that no other process will choose. The key above it is free too. */
  long newKey() {
    long random = ThreadLocalRandom.current().nextLong(1L << RANDOM_BITS) & ~1L;
    return (System.currentTimeMillis() << RANDOM_BITS) | random;
  }

  void save(long key) throws IOException {
    plugin.save(Snapshot.seal(stream, key, new byte[0]));
  }

  /** Tells whether a load within these bounds gives the probe at the upper one. */
  boolean finds(long lowest, long key) throws IOException {
    return plugin.load(stream, lowest, key).filter(found -> found.key() == key).isPresent();
  }

  /** Tells whether a snapshot of this size comes back whole. It is random, so as not to shrink. */
  boolean keeps(int size) {
    long key = newKey();
    byte[] bytes = new byte[size];
    ThreadLocalRandom.current().nextBytes(bytes);
    try {
      plugin.save(new Snapshot(stream, key, bytes));
      Optional<Snapshot> found = plugin.load(stream, key, key);
      return found.isPresent() && Arrays.equals(found.get().bytes(), bytes);
    } catch (IOException e) {
      log.debug("A probe of {} bytes failed", size, e);
      return false;
    } finally {
      discard(key);
    }
  }

  void delete(long key) throws IOException {
    plugin.delete(stream, key);
  }

  /** Deletes a probe if it can, and otherwise leaves it to a later start. */
  void discard(long key) {
    try {
      delete(key);
    } catch (IOException e) {
      log.debug("A probe could not be deleted", e);
    }
  }

  /** Deletes what killed processes have left. */
  void deleteAbandoned() throws IOException {
    plugin.deleteUpTo(
        stream, (System.currentTimeMillis() - ABANDONED_AFTER.toMillis()) << RANDOM_BITS);
  }
}
