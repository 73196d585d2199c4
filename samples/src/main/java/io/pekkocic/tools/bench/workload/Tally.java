package io.pekkocic.tools.bench.workload;

import java.util.SplittableRandom;

/** One actor's state, under every variant. It is changed in place. */
public final class Tally {
  public long handled;
  public long balance;
  public long[] bulk = {};

  /** What one message does to the state: the event of the event-sourced variant. */
  public record Change(long amount, long x) {}

  /** Returns the state of a new actor, with so many numbers that do not compress. */
  static Tally opening(int numbers) {
    Tally tally = new Tally();
    if (numbers > 0) {
      tally.bulk = new SplittableRandom(numbers).longs(numbers).toArray();
    }
    return tally;
  }

  /** Takes in one message, and returns this. */
  public Tally apply(Change change) {
    handled++;
    balance += change.amount();
    if (bulk.length > 0) {
      bulk[(int) (handled % bulk.length)] = change.x();
    }
    return this;
  }
}
