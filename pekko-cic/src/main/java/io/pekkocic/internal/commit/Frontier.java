package io.pekkocic.internal.commit;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.LineFinder;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The work that lies beyond the line, and the moving of the line past it. */
public final class Frontier {
  private static final int NAMED_MEMBERS = 20;

  private final OpenIntervals open;
  private final Retention retention;
  private final LineFinder<IntervalWork> finder = new LineFinder<>();

  // Ended, and waiting for an actor to start or a router to pass letters on.
  private List<IntervalWork> unready = new ArrayList<>();
  private boolean changed;
  private long retained;

  public Frontier(OpenIntervals open, Retention retention) {
    this.open = open;
    this.retention = retention;
  }

  public void opened(IntervalWork work) {
    MemberRecord member = work.owner();
    // Even under an actor that was spawned again, a child never enters the line before its spawn.
    work.follow(member.lastInterval(), member.bornIn());
    member.setLastInterval(work);
    if (work.starts()) {
      work.endpoint().startsIn(work);
    }
    finder.opened(work);
    open.opened(work);
  }

  public void closed(IntervalWork work) {
    open.closed(work);
    retained += work.retained();
    Checkpoint checkpoint = work.checkpoint();
    if (checkpoint != null) {
      keep(work, checkpoint);
      unready.add(work);
    }
    changed = true;
  }

  @SuppressWarnings("ReferenceEquality")
  private void keep(IntervalWork work, Checkpoint checkpoint) {
    MemberRecord member = work.owner();
    if (member.latest() != member.inLine() && member.latest().saved() != checkpoint.saved()) {
      // Two checkpoints are what any member needs. More pile up only behind a slow member.
      long bytes = checkpoint.saved().size();
      work.addBytes(bytes);
      retention.keep(bytes);
    }
    member.setLatest(checkpoint);
  }

  /** Tells whether {@link #advance} could find anything new. */
  public boolean mayAdvance() {
    return changed;
  }

  /** Moves the line past the oldest work, as far as that needs no search. Cheap. */
  public void advance(Predicate<IntervalWork> isReady, Consumer<IntervalWork> passed) {
    examineEnded(isReady);
    finder.passOldest(work -> pass(work, passed));
  }

  /**
   * Marks the work that has ended and passes the test as ready, but leaves the line where it is.
   */
  public void examineEnded(Predicate<IntervalWork> isReady) {
    List<IntervalWork> ended = unready;
    unready = new ArrayList<>();
    List<IntervalWork> awaiting = new ArrayList<>();
    for (IntervalWork work : ended) {
      if (work.awaited().isEmpty()) {
        examine(work, isReady);
      } else {
        awaiting.add(work);
      }
    }
    // Newest first, because a parent's readiness follows from its children's.
    awaiting.sort(Comparator.comparingLong(IntervalWork::order).reversed());
    awaiting.forEach(work -> examine(work, isReady));
    changed = !unready.isEmpty();
  }

  private void examine(IntervalWork work, Predicate<IntervalWork> isReady) {
    if (work.hasFailed() || work.isSettled()) {
      return;
    }
    if (isReady.test(work)) {
      finder.ready(work);
    } else if (!work.hasFailed()) {
      unready.add(work);
    }
  }

  /** Tells whether {@link #search} could find anything new. */
  public boolean maySearch() {
    return finder.maySearch();
  }

  /** Moves the line to the newest one there is, around whichever members are slow. */
  public void search(Consumer<IntervalWork> passed) {
    finder.search(work -> pass(work, passed));
  }

  private void pass(IntervalWork work, Consumer<IntervalWork> passed) {
    retained -= work.retained();
    retention.release(work.bytes());
    if (work.owner().lastInterval() == work) {
      work.owner().setLastInterval(null);
    }
    if (work.starts()) {
      work.endpoint().markEstablished();
    }
    passed.accept(work);
  }

  /** Returns the work beyond the line that began before a round, oldest first. */
  public List<IntervalWork> before(long round) {
    return finder.unsettled().takeWhile(work -> work.round() < round).toList();
  }

  public boolean hasWorkBefore(long round) {
    IntervalWork oldest = finder.oldest();
    return oldest != null && oldest.round() < round;
  }

  /** Moves the line past work that the cluster has stored. */
  public void pass(List<IntervalWork> stored, Consumer<IntervalWork> passed) {
    finder.pass(stored, work -> pass(work, passed));
  }

  public List<IntervalWork> undoAll() {
    return undoFailedAnd(finder.unsettled().toList());
  }

  /** Undoes failed work, these intervals and all that depends on them. Returns the work undone. */
  public List<IntervalWork> undoFailedAnd(Collection<? extends Interval> others) {
    List<Interval> origins = new ArrayList<>(others);
    finder.unsettled().filter(IntervalWork::hasFailed).forEach(origins::add);
    List<IntervalWork> undone = finder.undo(origins);
    for (IntervalWork work : undone) {
      retention.release(work.bytes() + work.heldBytes());
      work.owner().setLatest(work.owner().inLine());
      work.owner().setLastInterval(null);
    }
    retained = 0;
    for (IntervalWork work : finder.unsettled().toList()) {
      retained += work.retained();
      work.owner().setLastInterval(work);
      work.owner().setLatest(Objects.requireNonNull(work.checkpoint()));
    }
    changed = true;
    return undone;
  }

  /** Tells whether the line has passed all work from before {@code round}. */
  public boolean hasPassed(long round) {
    IntervalWork oldest = finder.oldest();
    // Work whose opening the keeper has not heard of yet would otherwise be overlooked.
    return oldest == null ? open.isAtRest() : oldest.round() >= round;
  }

  /** Returns when the oldest work beyond the line began, or {@link Clock#NEVER}. */
  public long oldest() {
    IntervalWork oldest = finder.oldest();
    return oldest == null ? Clock.NEVER : oldest.openedAt();
  }

  public int size() {
    return finder.size();
  }

  /** Returns how many messages and held replies the intervals that have ended keep alive. */
  public long retained() {
    return retained;
  }

  /** Returns some of the members that the line waits for, longest first. */
  public List<String> waitingFor() {
    return Stream.concat(
            unready.stream().limit(NAMED_MEMBERS), open.oldestFirst().limit(NAMED_MEMBERS))
        .sorted(Comparator.comparingLong(IntervalWork::order))
        .map(IntervalWork::member)
        .distinct()
        .limit(NAMED_MEMBERS)
        .toList();
  }
}
