package io.pekkocic.tools.bench;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Finds the greatest age of the stored line from samples of it, all in nanoseconds.
 *
 * <p>The age peaks just before a commit, which no sample catches. So the line is taken to have aged
 * right up to the next sample. The result is never too low, and too high by at most one gap.
 */
public final class GreatestAge {
  private static final Duration GAP = Duration.ofMillis(10);

  private long lastTime;
  private long lastAge;
  private long greatest;

  /** Waits until {@link System#nanoTime} reaches {@code until}, and meanwhile takes samples. */
  public void watch(Supplier<Duration> age, long until) {
    for (long now = System.nanoTime(); until - now > 0; now = System.nanoTime()) {
      sample(now, age.get().toNanos());
      LockSupport.parkNanos(Math.min(until - now, GAP.toNanos()));
    }
  }

  /** Takes in one sample, which is later than the last. */
  public void sample(long time, long age) {
    long peak = lastAge == 0 ? 0 : lastAge + (time - lastTime);
    greatest = Math.max(greatest, Math.max(age, peak));
    lastTime = time;
    lastAge = age;
  }

  /** Returns the greatest age so far. */
  public double millis() {
    return greatest / 1e6;
  }
}
