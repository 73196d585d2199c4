package io.pekkocic.tools.bench;

import java.util.SplittableRandom;

/** One actor's state, under every variant. It is changed in place. */
final class Tally {
  public long handled;
  public long balance;
  public long[] bulk = {};

  /** What one message does to the state: the event of the event-sourced variant. */
  record Change(long amount, long x) {}

  /** Returns the state of a new actor, with so many numbers that do not compress. */
  static Tally opening(int numbers) {
    Tally tally = new Tally();
    if (numbers > 0) {
      tally.bulk = new SplittableRandom(numbers).longs(numbers).toArray();
    }
    return tally;
  }

  Tally apply(Change change) {
    handled++;
    balance += change.amount();
    if (bulk.length > 0) {
      bulk[(int) (handled % bulk.length)] = change.x();
    }
    return this;
  }
}
