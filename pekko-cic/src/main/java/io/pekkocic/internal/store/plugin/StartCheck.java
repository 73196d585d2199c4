package io.pekkocic.internal.store.plugin;

import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tries a plugin with two probes, and refuses it if lines could not be kept in it. */
final class StartCheck {
  private static final Logger log = LoggerFactory.getLogger(StartCheck.class);

  /** Which of the snapshots within its bounds a load returns. */
  enum Latest {
    HIGHEST_KEY,
    LAST_SAVED
  }

  private final Probes probes;
  private final String plugin;
  private final long low;
  private final long high;

  private StartCheck(Probes probes, String plugin) {
    this.probes = probes;
    this.plugin = plugin;
    this.low = probes.newKey();
    this.high = low + 1;
  }

  static Latest run(Probes probes, String plugin) throws IOException {
    StartCheck check = new StartCheck(probes, plugin);
    try {
      Latest latest = check.saveOutOfOrder();
      check.requireDeletion();
      return latest;
    } finally {
      probes.discard(check.low);
      probes.discard(check.high);
    }
  }

  private Latest saveOutOfOrder() throws IOException {
    saveAndFind(high);
    // This load refuses a plugin that ignores the upper bound.
    probes.finds(0, low);
    awaitNextTimestamp();
    saveAndFind(low);
    if (probes.finds(0, high)) {
      return Latest.HIGHEST_KEY;
    }
    if (probes.finds(high, high)) {
      return Latest.LAST_SAVED;
    }
    probes.discard(low);
    throw refusal(
        probes.finds(0, high)
            ? "loads the snapshot that was saved last and ignores minSequenceNr, so the one with the highest sequence number cannot be found"
            : "keeps only one snapshot per persistence id, and lines need several");
  }

  private void saveAndFind(long key) throws IOException {
    probes.save(key);
    if (!probes.finds(key, key)) {
      throw new CheckpointException(
          "The plugin %s did not load a snapshot that it had just saved, so acknowledged work could be missed. Make it read from the primary or a quorum, with no cache, or set pekko.cic.store.plugin to another."
              .formatted(plugin));
    }
  }

  private void requireDeletion() {
    try {
      probes.deleteAbandoned();
    } catch (IOException e) {
      if (e.getCause() instanceof UnsupportedOperationException) {
        throw refusal("cannot delete snapshots, so the store would grow for ever");
      }
      log.debug("Old probes could not be deleted", e);
    }
  }

  private CheckpointException refusal(String fault) {
    return new CheckpointException(
        "The plugin %s %s. Set pekko.cic.store.plugin to another.".formatted(plugin, fault));
  }

  /** Pekko stamps each save with the clock's millisecond. */
  private static void awaitNextTimestamp() throws InterruptedIOException {
    try {
      Thread.sleep(2);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while checking the store");
    }
  }
}
