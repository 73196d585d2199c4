package io.pekkocic.internal.cluster.coordinator;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.layers.KeyRange;

/** Gives each node keys of its own for its pieces, out of the coordinator's run. */
final class Leases {
  private static final long KEYS_PER_LEASE = 1L << 26;

  private final long end;
  private long next;

  Leases(long run) {
    next = Keys.of(run, KEYS_PER_LEASE);
    end = Keys.of(run + 1, 0);
  }

  /**
   * Notes that the node's new pieces start at this key, and gives it more keys if it needs them.
   */
  void advance(Session node, long horizon) {
    long to = node.reserved.to();
    if (node.reserved.equals(KeyRange.ALL) || isHalfUsed(horizon, to)) {
      if (next == end) {
        throw new IllegalStateException("this run has no keys left, so the next must begin");
      }
      node.link.send(new Frame.Lease(next));
      next += KEYS_PER_LEASE;
      to = next;
    }
    // A node that has had no lease has no horizon either.
    node.reserved = new KeyRange(horizon == 0 ? to - KEYS_PER_LEASE : horizon, to);
  }

  private static boolean isHalfUsed(long horizon, long to) {
    return horizon >= to - KEYS_PER_LEASE / 2;
  }

  /** Returns the keys that no node has been given so far. */
  KeyRange unleased() {
    return new KeyRange(next, end);
  }
}
