package io.pekkocic.tools.bank;

import java.util.concurrent.ThreadLocalRandom;

/**
 * What handling one transfer costs and risks. Neither changes the final balances.
 *
 * @param micros busy time for each transfer
 * @param failOneIn one handler in so many throws halfway through its work; with 0, none does
 */
public record Workload(long micros, long failOneIn) {
  static final long MAX_MICROS = 1_000_000;

  /** Refuses a workload under which the bank would never finish. */
  public Workload {
    if (micros < 0 || micros > MAX_MICROS) {
      throw new IllegalArgumentException(
          "--work-micros must be from 0 to " + MAX_MICROS + ", not " + micros + ".");
    }
    if (failOneIn < 0 || failOneIn == 1) {
      throw new IllegalArgumentException(
          "--fail-one-in must be 2 or more, or 0 for no failures, not " + failOneIn + ".");
    }
  }

  /** Spends the time of one transfer, or half of it and then throws. */
  public void perform() {
    spin(micros * 500);
    if (failOneIn > 0 && ThreadLocalRandom.current().nextLong(failOneIn) == 0) {
      throw new PlannedFailure();
    }
    spin(micros * 500);
  }

  private static void spin(long nanos) {
    if (nanos > 0) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < nanos) {
        Thread.onSpinWait();
      }
    }
  }

  /** The failure that {@code --fail-one-in} asks for. */
  static final class PlannedFailure extends RuntimeException {
    PlannedFailure() {
      super("a failure that --fail-one-in asked for", null, false, false);
    }
  }
}
