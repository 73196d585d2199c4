package io.pekkocic.tools.bank;

import java.util.SplittableRandom;

/**
 * Which of a cluster's nodes to kill, and when.
 *
 * @param victim from 1, which is the oldest node and so has the coordinator
 * @param percent the share of all transfers that is stored first
 */
public record Kill(int victim, int percent) {
  /** The fewest nodes of which a majority survives a kill. */
  public static final int NODES = 3;

  private static final int LATEST = 80;

  /** Refuses a kill that would not be mid-run. */
  public Kill {
    if (victim < 1 || victim > NODES) {
      throw new IllegalArgumentException(
          "--victim must be from 1 to " + NODES + ", not " + victim + ".");
    }
    if (percent < 1 || percent > LATEST) {
      throw new IllegalArgumentException(
          "--kill-at must be from 1 to " + LATEST + ", not " + percent + ".");
    }
  }

  /** Returns the kill that follows from a seed. */
  public static Kill drawn(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new Kill(1 + random.nextInt(NODES), random.nextInt(10, 60));
  }

  /** Names the victim, for people. */
  public String describe() {
    return "node " + victim + (victim == 1 ? " (the coordinator's)" : "");
  }
}
