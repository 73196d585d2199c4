package io.pekkocic.testkit.internal.comparison;

/**
 * What one protocol or yardstick spent on a {@link Workload}.
 *
 * @param basic checkpoints that processes chose to take, not counting initial ones
 * @param forced checkpoints that they were made to take
 * @param stampBytes the mean size of a stamp, with each of its numbers in 7 bits a byte
 * @param controlMessages messages beside the application's own
 */
public record Cost(String name, long basic, long forced, double stampBytes, long controlMessages) {

  /** Returns how many checkpoints were taken in all. */
  public long total() {
    return basic + forced;
  }

  /** Returns the forced checkpoints for each basic one, or 0 if there was no basic one. */
  public double forcedPerBasic() {
    return basic == 0 ? 0 : (double) forced / basic;
  }
}
