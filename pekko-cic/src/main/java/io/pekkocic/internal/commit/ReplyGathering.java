package io.pekkocic.internal.commit;

import io.pekkocic.internal.settings.Clock;

/**
 * Delays a write while the clients that the last one answered are asking again. Otherwise the first
 * to return would get a write to itself, and all the others would wait behind it.
 */
final class ReplyGathering {
  private static final long FEWEST = 64;
  private static final long LONGEST = 10 * Clock.MILLISECOND;

  private long expected;
  private long until;

  /** Notes a write that has just released some replies, while others were already waiting. */
  void written(long now, long took, long released, long waiting) {
    // Traffic that does not wait for its answers brings at least half as many during each write.
    expected = released >= FEWEST && waiting < released / 3 ? released : 0;
    until = now + Math.min(took, LONGEST);
  }

  boolean waitsForMore(long now, long waiting) {
    return waiting < expected && now < until;
  }
}
