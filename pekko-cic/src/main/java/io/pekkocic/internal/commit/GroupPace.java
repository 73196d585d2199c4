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
  private static final long BYTES_PER_CHECKPOINT = 30 * BYTES_PER_MESSAGE;

  // With this many at work, checkpoints on scattered timers seldom add up to a line.
  private static final int CROWD = 1_000;

  // Rounds and writes get a third of the time, as long as the line stays young enough.
  private static final int SPACING_FACTOR = 3;

  private final OpenIntervals open;
  private final Retention retention;
  private final boolean byBytes;
  private final long timer;
  private final long maxLag;
  private final long commitInterval;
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
    commitInterval = Clock.nanos(settings.commitInterval());
    greatestAge = maxLag + commitInterval;
  }

  /** Notes how much is beyond the line, at a moment when no round is under way. */
  void observe(int intervals) {
    crowded = isCrowd(intervals);
    open.setRoundsKeepPace(crowded);
  }

  /** Tells whether a round is due, given the age of the oldest work that no round has asked for. */
  boolean wantsRound(long age) {
    long bytes = Math.min(retention.bytes(), retention.total() - totalAtRound);
    return (byBytes && bytes >= budget()) || (crowded && age >= spacing(timer));
  }

  /** Tells whether a round costs less than a draft's look at the letters that it would let go. */
  boolean makesDraftCheaper(int intervals) {
    return byBytes
        && Math.min(retention.bytes(), retention.total() - totalAtRound)
            >= Math.max(
                LEAST_BYTES / 4,
                BYTES_PER_CHECKPOINT * intervals + BYTES_PER_MESSAGE * open.extraMessages());
  }

  boolean isCrowd(int members) {
    return maxLag != Clock.NEVER && timer != Clock.NEVER && members >= CROWD;
  }

  /** Returns how long to wait between writes, if so many members have changed. */
  long writeSpacing(int changed) {
    return isCrowd(changed) ? spacing(commitInterval) : commitInterval;
  }

  private long budget() {
    long bySize = (long) (BYTES_PER_ROOT * Math.sqrt((double) open.size()));
    return Math.max(LEAST_BYTES, bySize) + BYTES_PER_MESSAGE * open.extraMessages();
  }

  private long spacing(long least) {
    long cost = roundTime + writeTime;
    return Math.max(least, Math.min(SPACING_FACTOR * cost, greatestAge - cost));
  }

  /** The line has caught up with all that was handled before now, or soon will. */
  void restart() {
    totalAtRound = retention.total();
  }

  void roundTook(long nanos) {
    roundTime = fading(roundTime, nanos);
  }

  void writeTook(long nanos) {
    writeTime = fading(writeTime, nanos);
  }

  /** Returns by what age a round must end, for the write that follows it to be in time. */
  long roundLag(int intervals) {
    return isCrowd(intervals) ? Math.min(maxLag, Math.max(timer, greatestAge - writeTime)) : maxLag;
  }

  long writeTime() {
    return writeTime;
  }

  /** Small writes and rounds come between large ones, and must not make them seem quick. */
  private static long fading(long before, long latest) {
    return Math.max(latest, before - before / 4);
  }
}
