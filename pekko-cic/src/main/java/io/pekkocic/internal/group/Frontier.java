package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/** The work that lies beyond the line, oldest first. */
final class Frontier {
  private static final int NAMED_MEMBERS = 20;

  private final Gate gate;
  private List<IntervalWork> unsettled = new ArrayList<>();
  private long opened;
  private long openedBeforeRound;
  private long closed;
  private long stragglers;
  private long retained;
  private long nextDue = Clock.NEVER;
  private long askedInRound;
  private boolean mayAdvance;

  Frontier(Gate gate) {
    this.gate = gate;
  }

  void opened(IntervalWork work) {
    if (work.ledger.lastInterval != null) {
      work.interval().follow(work.ledger.lastInterval);
    }
    if (work.ledger.bornIn != null) {
      // Even under an actor that was spawned again, a child never enters the line before its spawn.
      work.interval().follow(work.ledger.bornIn);
    }
    work.ledger.lastInterval = work.interval();
    unsettled.add(work);
    opened++;
    nextDue = Math.min(nextDue, work.dueAt);
    if (work.round() < askedInRound) {
      stragglers++;
      work.endpoint.nudge();
    }
  }

  void closed(IntervalWork work) {
    work.closed = true;
    work.interval().close();
    if (work.checkpoint != null) {
      work.ledger.latest = work.checkpoint;
    }
    closed++;
    if (work.round() < askedInRound) {
      stragglers--;
    }
    retained += work.retained();
    mayAdvance = true;
  }

  /** Starts a commit round: every member with unsaved work takes a checkpoint. */
  long startRound() {
    askedInRound = gate.nextRound();
    openedBeforeRound = gate.opened();
    stragglers = opened - closed;
    for (IntervalWork work : unsettled) {
      if (!work.closed) {
        work.endpoint.nudge();
      }
    }
    return askedInRound;
  }

  /** Returns how many members have yet to take the checkpoint that the last round asked for. */
  long stragglers() {
    return stragglers;
  }

  /** Asks each member whose time has come for a basic checkpoint. */
  void askThoseDue(long now) {
    if (now < nextDue) {
      return;
    }
    long next = Clock.NEVER;
    for (IntervalWork work : unsettled) {
      if (!work.closed && !work.isDue()) {
        if (work.dueAt <= now) {
          work.markDue();
        } else {
          next = Math.min(next, work.dueAt);
        }
      }
    }
    // The larger the group, the less often it is looked through.
    nextDue = Math.max(next, now + unsettled.size() * 500L);
  }

  boolean mayAdvance() {
    return mayAdvance;
  }

  /** Moves the line to the newest one, and returns the work that it passed. */
  List<IntervalWork> advance(Predicate<IntervalWork> isReady) {
    mayAdvance = false;
    List<Interval> all = new ArrayList<>(unsettled.size());
    List<Interval> notReady = new ArrayList<>();
    // Newest first, because a parent's readiness follows from its children's.
    for (int i = unsettled.size() - 1; i >= 0; i--) {
      IntervalWork work = unsettled.get(i);
      if (work.closed && !work.ready && !work.failed) {
        work.ready = isReady.test(work);
        mayAdvance |= !work.ready;
      }
      all.add(work.interval());
      if (!work.ready) {
        notReady.add(work.interval());
      }
    }
    Interval.advanceLine(all, notReady);
    return remove(Interval::isInLine);
  }

  /** Tells whether no member is between checkpoints. The gate must be closed for it to stay so. */
  boolean isAtRest() {
    return gate.opened() == closed;
  }

  /** Tells whether all work from before the present round has ended, and passes the test. */
  boolean hasEndedBeforeRound(Predicate<IntervalWork> test) {
    if (opened < openedBeforeRound) {
      return false;
    }
    for (IntervalWork work : unsettled) {
      if (work.round() >= askedInRound) {
        break;
      }
      if (!work.closed || work.failed || !test.test(work)) {
        return false;
      }
    }
    return true;
  }

  List<IntervalWork> undoAll() {
    return undoFailedAnd(unsettled.stream().map(IntervalWork::interval).toList());
  }

  /** Undoes failed work, these intervals and all that depends on them. Returns the work undone. */
  List<IntervalWork> undoFailedAnd(Collection<Interval> others) {
    List<Interval> origins = new ArrayList<>(others);
    unsettled.stream().filter(work -> work.failed).forEach(work -> origins.add(work.interval()));
    Interval.undo(origins);
    List<IntervalWork> undone = remove(Interval::isUndone);
    for (IntervalWork work : undone) {
      work.ledger.latest = work.ledger.inLine;
      work.ledger.lastInterval = null;
    }
    for (IntervalWork work : unsettled) {
      work.ledger.lastInterval = work.interval();
      if (work.checkpoint != null) {
        work.ledger.latest = work.checkpoint;
      }
    }
    mayAdvance = true;
    return undone;
  }

  /** Tells whether the line has passed all work from before {@code round}. */
  boolean hasPassed(long round) {
    // Work whose opening the keeper has not heard of yet would otherwise be overlooked.
    return unsettled.isEmpty() ? isAtRest() : unsettled.get(0).round() >= round;
  }

  /** Returns when the oldest work beyond the line began, or {@link Clock#NEVER}. */
  long oldest() {
    return unsettled.isEmpty() ? Clock.NEVER : unsettled.get(0).openedAt;
  }

  /** Returns the round of the oldest work beyond the line, which there must be. */
  long oldestRound() {
    return unsettled.get(0).round();
  }

  int size() {
    return unsettled.size();
  }

  long retained() {
    return retained;
  }

  List<String> waitingFor() {
    return unsettled.stream()
        .filter(work -> !work.ready)
        .map(work -> work.ledger.id())
        .distinct()
        .limit(NAMED_MEMBERS)
        .toList();
  }

  private List<IntervalWork> remove(Predicate<Interval> settled) {
    List<IntervalWork> removed = new ArrayList<>();
    List<IntervalWork> kept = new ArrayList<>();
    for (IntervalWork work : unsettled) {
      if (settled.test(work.interval())) {
        removed.add(work);
        retained -= work.retained();
      } else {
        kept.add(work);
      }
    }
    unsettled = kept;
    return removed;
  }
}
