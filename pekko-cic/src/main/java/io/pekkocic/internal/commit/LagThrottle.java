package io.pekkocic.internal.commit;

import io.pekkocic.internal.settings.Clock;

/**
 * Holds members back while the line is late because they take all the threads. It is the last
 * resort: {@link Nudges} gets members their turn, unless the queue ahead of them is seconds long.
 */
public final class LagThrottle {
  // Long enough for an ordinary round to end by itself.
  private static final long GRACE = 20 * Clock.MILLISECOND;
  // If nobody has answered for this long, the rest are in slow handlers, and waiting does not help.
  private static final long SILENCE = 50 * Clock.MILLISECOND;
  private static final long REST_AFTER_SILENCE = 20 * SILENCE;
  private static final long LONGEST_TURN = 10 * Clock.MILLISECOND;

  // Encoding a line takes a few times as long as its checkpoints. Beyond that the store is slow,
  // and members must not wait for it.
  private static final int ENCODING_FACTOR = 4;

  private final Gate gate;
  private final OpenIntervals open;
  private final Frontier frontier;
  private final long maxLag;

  private long holdFrom = Clock.NEVER;
  private long restUntil;
  private boolean holding;
  private long stragglers;
  private long lastAnswer;
  private long lastTurn;
  private long silence;

  public LagThrottle(Gate gate, OpenIntervals open, Frontier frontier, long maxLag) {
    this.gate = gate;
    this.open = open;
    this.frontier = frontier;
    this.maxLag = maxLag;
  }

  public void proceed(long now, long oldestAtRisk) {
    listen(now);
    if (holding) {
      if (stragglers > 0 ? silence >= SILENCE : hasHadItsTurn(now, oldestAtRisk)) {
        release(stragglers > 0 ? now + REST_AFTER_SILENCE : now);
      }
    } else if (stragglers == 0 || now - frontier.oldest() < maxLag || now < restUntil) {
      holdFrom = Clock.NEVER;
    } else if (now < holdFrom) {
      holdFrom = Math.min(holdFrom, now + GRACE);
    } else {
      holding = true;
      holdFrom = now;
      silence = 0;
      gate.close(Gate.Reason.LAG);
    }
  }

  private void listen(long now) {
    if (open.stragglers() != stragglers) {
      stragglers = open.stragglers();
      lastAnswer = now;
      silence = 0;
    } else {
      // A long gap between turns is a pause of the whole JVM, in which nobody could answer.
      silence += Math.min(now - lastTurn, LONGEST_TURN);
    }
    lastTurn = now;
  }

  private boolean hasHadItsTurn(long now, long oldestAtRisk) {
    return now - oldestAtRisk < maxLag
        || now - lastAnswer >= ENCODING_FACTOR * (lastAnswer - holdFrom);
  }

  private void release(long until) {
    holding = false;
    holdFrom = Clock.NEVER;
    restUntil = until;
    gate.reopen(Gate.Reason.LAG);
  }
}
