package io.pekkocic.internal.commit;

import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;

/**
 * Holds members back while the line is late because they take all the processor: from the members
 * that have yet to answer a round, or from the thread that encodes the line.
 *
 * <p>It never holds them for a member that is stuck, or for a store that is slow, since that would
 * not help.
 */
public final class LagThrottle {
  // Long enough for an ordinary round to end by itself.
  private static final long GRACE = 20 * Clock.MILLISECOND;

  // If nothing has moved for this long, the line waits for something else than the processor.
  private static final long SILENCE = 50 * Clock.MILLISECOND;
  private static final long REST_AFTER_SILENCE = 20 * SILENCE;
  private static final long LONGEST_TURN = 10 * Clock.MILLISECOND;

  private final Gate gate;
  private final OpenIntervals open;
  private final Frontier frontier;

  private final long maxAge;
  private final long greatestAge;

  private long roundLag;
  private long holdFrom = Clock.NEVER;
  private long restUntil;
  private boolean holding;
  private boolean forWrite;
  private long stragglers;
  private long lastTurn;
  private long silence;

  LagThrottle(Gate gate, OpenIntervals open, Frontier frontier, GroupSettings settings) {
    this.gate = gate;
    this.open = open;
    this.frontier = frontier;
    long maxLag = Clock.nanos(settings.maxLag());
    roundLag = maxLag;
    greatestAge = maxLag + Clock.nanos(settings.commitInterval());
    maxAge = maxLag + Clock.nanos(settings.commitInterval()) / 2;
  }

  /**
   * Closes or opens the gate.
   *
   * @param oldestUnstored when the oldest work began that is in the line and not stored
   * @param encoding whether a write is using the processor
   */
  public void proceed(long now, long oldestUnstored, boolean encoding) {
    listen(now, encoding);
    boolean roundIsLate = open.answersDue() > 0 && now - frontier.oldest() >= roundLag;
    // Work that a stuck member keeps from the line is no reason to hurry a write.
    boolean lineIsLate = now - oldestUnstored >= maxAge;
    if (holding) {
      if (silence >= SILENCE) {
        release(now + REST_AFTER_SILENCE);
      } else if (!roundIsLate && !lineIsLate && !(forWrite && encoding)) {
        release(now);
      }
    } else if (!(roundIsLate && now >= restUntil) && !(lineIsLate && encoding)) {
      holdFrom = Clock.NEVER;
    } else if (now < holdFrom) {
      holdFrom = Math.min(holdFrom, now + GRACE);
    } else {
      hold();
    }
  }

  /** Says at what age of the work that it waits for a round is late. */
  void allowRounds(long lag) {
    roundLag = lag;
  }

  /** Holds members for a large write that would end late. Drafting it takes the keeper's turns. */
  void writeBegins(long ageAtItsEnd) {
    if (ageAtItsEnd >= greatestAge) {
      forWrite = true;
      hold();
    }
  }

  private void hold() {
    holding = true;
    silence = 0;
    gate.close(Gate.Reason.LAG);
  }

  private void listen(long now, boolean encoding) {
    if (encoding || open.stragglers() != stragglers) {
      stragglers = open.stragglers();
      silence = 0;
    } else {
      // A long gap between turns is a pause of the whole JVM, in which nobody could answer.
      silence += Math.min(now - lastTurn, LONGEST_TURN);
    }
    lastTurn = now;
  }

  private void release(long until) {
    holding = false;
    forWrite = false;
    holdFrom = Clock.NEVER;
    restUntil = stragglers > 0 ? until : 0;
    gate.reopen(Gate.Reason.LAG);
  }
}
