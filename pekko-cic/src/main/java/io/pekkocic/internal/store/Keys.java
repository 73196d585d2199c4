package io.pekkocic.internal.store;

/**
 * A key is a snapshot's sequence number: a run's number, then a count within that run. So all that
 * a run writes sorts after all that earlier runs wrote, however late that arrives.
 */
final class Keys {
  private static final int COUNT_BITS = 40;
  private static final long MAX_COUNT = (1L << COUNT_BITS) - 1;

  static final long NEWEST = Long.MAX_VALUE;
  static final long MAX_RUN = run(NEWEST) - 1;

  private Keys() {}

  static long of(long run, long count) {
    return (run << COUNT_BITS) | count(count);
  }

  static long run(long key) {
    return key >>> COUNT_BITS;
  }

  static long count(long key) {
    return key & MAX_COUNT;
  }
}
