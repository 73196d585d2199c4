package io.pekkocic.tools.bench;

/**
 * Finds the greatest age of the stored line from samples of it, all in nanoseconds.
 *
 * <p>The age peaks just before a commit, which no sample catches. So the line is taken to have aged
 * right up to the next sample. The result is never too low, and too high by at most one gap.
 */
final class GreatestAge {
  private long lastTime;
  private long lastAge;
  private long greatest;

  void sample(long time, long age) {
    long peak = lastAge == 0 ? 0 : lastAge + (time - lastTime);
    greatest = Math.max(greatest, Math.max(age, peak));
    lastTime = time;
    lastAge = age;
  }

  double millis() {
    return greatest / 1e6;
  }
}
