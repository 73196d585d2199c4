package io.pekkocic.tools.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for a condition by polling, so that the measured threads need signal nothing. */
public final class Await {
  private static final Duration POLL = Duration.ofMillis(1);
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private Await() {}

  /** Returns whether the condition came true within the limit. */
  public static boolean within(Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    return true;
  }

  /** Waits for what must happen, and otherwise fails with a sentence that begins as given. */
  public static void orFail(String failure, BooleanSupplier condition) throws IOException {
    if (!within(PATIENCE, condition)) {
      throw new IOException(failure + " in " + PATIENCE.toMinutes() + " minutes.");
    }
  }
}
