package io.pekkocic.internal.store.plugin;

import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out how large a snapshot a plugin keeps whole. A size is tried with a probe before a line
 * depends on it, because some databases cut a value short and report success.
 */
final class ItemLimit {
  private static final Logger log = LoggerFactory.getLogger(ItemLimit.class);

  /** What every store is trusted with. */
  static final int SMALLEST = 8_000;

  /** Below MySQL's BLOB, DynamoDB's item and the common megabyte; then a whole piece. */
  private static final int[] STEPS = {60_000, 350_000, 900_000, (4 << 20) + 4_096};

  private final Probes probes;
  private final String plugin;
  private volatile int proven = SMALLEST;
  private boolean reached;

  ItemLimit(Probes probes, String plugin) {
    this.probes = probes;
    this.plugin = plugin;
  }

  /** Returns {@code wanted} if a snapshot may have that size, or else the most that it may have. */
  int roomFor(int wanted) throws IOException {
    return wanted <= proven ? wanted : Math.min(wanted, climbTo(wanted));
  }

  /** Starts again from the smallest size, since the limit may have changed. */
  synchronized void forget() {
    proven = SMALLEST;
    reached = false;
  }

  private synchronized int climbTo(int wanted) throws IOException {
    while (proven < wanted && !reached) {
      int next = stepAbove(proven);
      if (takes(next)) {
        proven = next;
      } else {
        reached = true;
        log.debug("{} does not keep {} bytes, so snapshots stay within {}", plugin, next, proven);
      }
    }
    return proven;
  }

  /** An outage is no limit, so a size must fail both before and after a small write succeeds. */
  private boolean takes(int size) throws IOException {
    if (probes.keeps(size)) {
      return true;
    }
    long key = probes.newKey();
    probes.save(key);
    probes.discard(key);
    return probes.keeps(size);
  }

  private static int stepAbove(int size) {
    for (int step : STEPS) {
      if (step > size) {
        return step;
      }
    }
    return Math.multiplyExact(size, 2);
  }
}
