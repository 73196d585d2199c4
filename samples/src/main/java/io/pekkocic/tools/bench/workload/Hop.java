package io.pekkocic.tools.bench.workload;

/**
 * The one message of every workload. It moves money, so a lost or repeated one shows in the sum.
 *
 * @param x the state of the chain's random number generator, or in {@code keyed} the record's
 *     number
 * @param sentAt {@link System#nanoTime} when the sender had worked it out, or {@link #UNTIMED}
 */
public record Hop(int from, int to, int amount, long x, long sentAt) {
  static final long UNTIMED = 0;

  /** Returns another message of the same batch. */
  Hop sibling(int number) {
    return new Hop(from, to, amount, x + number, sentAt);
  }

  /** Returns the same message between the actors so many numbers further on. */
  Hop shifted(int by) {
    return new Hop(from + by, to + by, amount, x, sentAt);
  }
}
