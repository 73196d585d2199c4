package io.pekkocic.internal.roster;

import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;

/**
 * Estimates the heap that handled messages and held replies take while they wait for the line. For
 * any thread.
 *
 * <p>One in 64 is measured and counts 64 times. Once a large one has been seen, all are measured
 * for a while, since a few dozen of those could fill the heap unnoticed.
 */
public final class Retention {
  private static final int SAMPLE_BITS = 6;
  private static final long SCATTER = 0x9E3779B97F4A7C15L;
  static final long LARGE = 16 * 1_024;
  private static final int WARY_FOR = 4_096;

  private final ToLongFunction<Object> sizes;
  private final long limit;
  private final Runnable onFull;
  private final LongAdder added = new LongAdder();
  private volatile long released;
  private volatile int skipMask = -1;

  // Threads may lose each other's updates, which only makes the group wary for longer.
  private int smallInARow;

  public Retention(ToLongFunction<Object> sizes, long limit, Runnable onFull) {
    this.sizes = sizes;
    this.limit = limit;
    this.onFull = onFull;
  }

  /** Tells whether to measure the thing with this number. Numbers must not repeat. */
  public boolean samples(long number) {
    return ((int) ((number * SCATTER) >>> (Long.SIZE - SAMPLE_BITS)) & skipMask) == 0;
  }

  /** Measures a sample, and returns the bytes that it stands for. */
  long add(Object sample) {
    long size = sizes.applyAsLong(sample);
    boolean wary = skipMask == 0;
    long bytes = wary ? size : size << SAMPLE_BITS;
    added.add(bytes);
    if (size >= LARGE) {
      smallInARow = 0;
      skipMask = 0;
      if (isFull()) {
        // Large messages can fill the heap before the keeper has its next turn.
        onFull.run();
      }
    } else if (wary && ++smallInARow >= WARY_FOR) {
      skipMask = -1;
    }
    return bytes;
  }

  /** Returns the bytes of all that has ever been retained. */
  public long total() {
    return added.sum();
  }

  public long bytes() {
    return total() - released;
  }

  public long limit() {
    return limit;
  }

  public boolean isFull() {
    return bytes() >= limit;
  }

  /** Takes off bytes that are retained no longer. For the keeper. */
  public void release(long bytes) {
    if (bytes != 0) {
      long sum = released + bytes;
      released = sum;
    }
  }

  /**
   * Counts bytes that are neither messages nor replies, until they are released. For the keeper.
   */
  public void keep(long bytes) {
    release(-bytes);
  }
}
