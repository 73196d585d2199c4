package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The intervals that have begun and not ended, and the asking of their members to end them. */
public final class OpenIntervals {
  private static final int SLACK = 64;
  private static final long LOOK_PER_INTERVAL = 500;

  private final Gate gate;
  private final Nudges nudges;

  // Oldest first. Those that have ended are removed now and then.
  private final List<IntervalWork> open = new ArrayList<>();
  private long opened;
  private long closed;
  private long extraMessages;
  private long nextDue = Clock.NEVER;
  private boolean roundsKeepPace;

  private long askedInRound;
  private long roundBefore;
  private long openedBeforeRound;
  private long stragglers;
  private long earlierStragglers;

  public OpenIntervals(Gate gate, Nudges nudges) {
    this.gate = gate;
    this.nudges = nudges;
  }

  void opened(IntervalWork work) {
    if (open.size() > 2 * size() + SLACK) {
      open.removeIf(IntervalWork::isClosed);
    }
    open.add(work);
    opened++;
    extraMessages += work.extraMessages();
    if (hasOwnTimer(work)) {
      nextDue = Math.min(nextDue, work.dueAt());
    }
    if (work.round() < askedInRound) {
      nudges.add(work.endpoint());
    }
  }

  void closed(IntervalWork work) {
    work.markClosed();
    closed++;
    extraMessages -= work.extraMessages();
    if (work.round() < askedInRound) {
      stragglers--;
    }
    if (work.round() < roundBefore) {
      earlierStragglers--;
    }
    if (opened == closed) {
      open.clear();
    }
  }

  /** Starts a commit round: every member with unsaved work takes a checkpoint. */
  public long startRound() {
    startRound(gate.round() + 1);
    return askedInRound;
  }

  /** Starts a round with a higher number, which in a cluster may skip some. */
  public void startRound(long round) {
    roundBefore = gate.round();
    openedBeforeRound = gate.startRound(round);
    askedInRound = round;
    earlierStragglers = stragglers;
    stragglers = openedBeforeRound - closed;
    nudge(work -> work.round() == roundBefore);
  }

  /** Asks each member whose time has come for a basic checkpoint. */
  public void askThoseDue(long now) {
    if (now < nextDue) {
      return;
    }
    nextDue = Clock.NEVER;
    nudge(work -> hasOwnTimer(work) && !work.isDue() && comesDue(work, now));
    // The larger the group, the less often it is looked through.
    nextDue = Math.max(nextDue, now + open.size() * LOOK_PER_INTERVAL);
  }

  private boolean comesDue(IntervalWork work, long now) {
    if (work.dueAt() > now) {
      nextDue = Math.min(nextDue, work.dueAt());
      return false;
    }
    work.markDue();
    return true;
  }

  private boolean hasOwnTimer(IntervalWork work) {
    return !(roundsKeepPace && work.hasGroupsPace());
  }

  /** Says whether rounds stand in for the timers of the members that have the group's pace. */
  void setRoundsKeepPace(boolean keep) {
    if (roundsKeepPace && !keep) {
      nextDue = 0;
    }
    roundsKeepPace = keep;
  }

  private void nudge(Predicate<IntervalWork> chosen) {
    open.removeIf(IntervalWork::isClosed);
    List<Endpoint> actors = new ArrayList<>();
    for (IntervalWork work : open) {
      if (chosen.test(work)) {
        actors.add(work.endpoint());
      }
    }
    nudges.add(actors);
  }

  long size() {
    return opened - closed;
  }

  /** Returns how many messages more than usual would pay for a checkpoint of each. */
  long extraMessages() {
    return extraMessages;
  }

  /** Returns how many members have yet to take a checkpoint that a round has asked for. */
  long stragglers() {
    return stragglers;
  }

  /** Returns how many of those had answered every round before the last one. */
  public long answersDue() {
    return stragglers - earlierStragglers;
  }

  /** Tells whether an interval has begun since the present round did. */
  public boolean hasOpenedInRound() {
    return opened > openedBeforeRound;
  }

  /** Tells whether no member is between checkpoints. The gate must be closed for it to stay so. */
  public boolean isAtRest() {
    return gate.opened() == closed;
  }

  Stream<IntervalWork> oldestFirst() {
    return open.stream().filter(work -> !work.isClosed());
  }
}
