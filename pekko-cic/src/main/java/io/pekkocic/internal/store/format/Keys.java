package io.pekkocic.internal.store.format;

/**
 * A key is a snapshot's sequence number: a run's number, then a count within that run. So all that
 * a run writes sorts after all that earlier runs wrote, however late that arrives.
 */
public final class Keys {
  private static final int COUNT_BITS = 40;
  private static final long MAX_COUNT = (1L << COUNT_BITS) - 1;

  public static final long NEWEST = Long.MAX_VALUE;
  public static final long MAX_RUN = run(NEWEST) - 1;

  private Keys() {}

  public static long of(long run, long count) {
    return (run << COUNT_BITS) | count(count);
  }

  public static long run(long key) {
    return key >>> COUNT_BITS;
  }

  public static long count(long key) {
    return key & MAX_COUNT;
  }
}
