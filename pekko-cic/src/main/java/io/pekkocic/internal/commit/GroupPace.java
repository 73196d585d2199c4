package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.Pace;

/**
 * Says when a busy group takes a round that nobody has asked for.
 *
 * <p>Each member's own pace bounds what it retains, but a thousand members together retain so much
 * that the collector spends more time copying letters than they spend handling them. A round lets
 * go of all, and costs a checkpoint for each member. The sum of the two costs is least when the
 * bytes between rounds grow with the square root of the number of members.
 */
final class GroupPace {
  private static final long LEAST_BYTES = 12 << 20;
  private static final long BYTES_PER_ROOT = 500_000;
  private static final long BYTES_PER_MESSAGE = 100;

  // With this many at work, checkpoints on scattered timers seldom add up to a line.
  private static final int CROWD = 1_000;

  // Rounds and writes get a third of the time, as long as the line stays young enough.
  private static final int SPACING_FACTOR = 3;

  private final OpenIntervals open;
  private final Retention retention;
  private final boolean byBytes;
  private final long timer;
  private final long maxLag;
  private final long greatestAge;

  private long totalAtRound;
  private long roundTime;
  private long writeTime;
  private boolean crowded;

  GroupPace(GroupSettings settings, OpenIntervals open, Retention retention) {
    this.open = open;
    this.retention = retention;
    byBytes = settings.pace().messages() == Pace.AUTO;
    timer = Clock.nanos(settings.pace().interval());
    maxLag = Clock.nanos(settings.maxLag());
    greatestAge = maxLag + Clock.nanos(settings.commitInterval());
  }

  /** Notes how much is beyond the line, at a moment when no round is under way. */
  void observe(int intervals) {
    crowded = maxLag != Clock.NEVER && timer != Clock.NEVER && intervals >= CROWD;
    open.setRoundsKeepPace(crowded);
  }

  /** Tells whether a round is due, given the age of the oldest work that no round has asked for. */
  boolean wantsRound(long age) {
    return (byBytes && retention.total() - totalAtRound >= budget())
        || (crowded && age >= period());
  }

  private long budget() {
    long bySize = (long) (BYTES_PER_ROOT * Math.sqrt((double) open.size()));
    return Math.max(LEAST_BYTES, bySize) + BYTES_PER_MESSAGE * open.extraMessages();
  }

  private long period() {
    long cost = roundTime + writeTime;
    return Math.max(timer, Math.min(SPACING_FACTOR * cost, greatestAge - cost));
  }

  /** The line has caught up with all that was handled before now, or soon will. */
  void restart() {
    totalAtRound = retention.total();
  }

  void roundTook(long nanos) {
    roundTime = nanos;
  }

  void writeTook(long nanos) {
    writeTime = nanos;
  }
}
