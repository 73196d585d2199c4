package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a member must pass to begin an interval, and so the only lock on the message path: it is
 * taken once for each checkpoint.
 *
 * <p>It also counts commit rounds. A member ends its interval before it handles a message in a
 * later round, so no interval depends on one of a later round, and one round always yields a line.
 */
final class Gate {
  /** Why members wait. */
  enum Reason {
    ROLLBACK,
    /** The node is leaving its cluster, or waits for a new coordinator. */
    AWAY,
    /** The line is late, and the members that it waits for need the threads. */
    LAG,
    MEMORY,
    SHUTDOWN
  }

  private final Consumer<IntervalWork> onOpened;
  private final Set<Reason> reasons = EnumSet.noneOf(Reason.class);
  private List<Endpoint> waiting = new ArrayList<>();
  private long opened;
  // Serials start anywhere, so that those of different nodes do not meet.
  private final long firstSerial = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2);
  private volatile long round = 1;

  Gate(Consumer<IntervalWork> onOpened) {
    this.onOpened = onOpened;
  }

  long round() {
    return round;
  }

  /** Begins an interval, or returns null; the member is then nudged when it can try again. */
  synchronized @Nullable IntervalWork open(
      MemberRecord ledger, Endpoint endpoint, boolean starting, long now, long dueAt) {
    if (endpoint.hasOrder()) {
      return null;
    }
    // A parent's checkpoint waits for its children to start, so starts pass wherever they can.
    boolean absolute = reasons.contains(Reason.ROLLBACK) || reasons.contains(Reason.AWAY);
    if (starting ? absolute : !reasons.isEmpty()) {
      waiting.add(endpoint);
      return null;
    }
    ledger.restarting = false;
    Interval interval = Interval.open(ledger.group(), ledger.id(), firstSerial + ++opened);
    IntervalWork work = new IntervalWork(ledger, endpoint, interval, round, now, dueAt);
    onOpened.accept(work);
    return work;
  }

  synchronized long nextRound() {
    long next = round + 1;
    round = next;
    return next;
  }

  synchronized long opened() {
    return opened;
  }

  synchronized boolean isClosedFor(Reason reason) {
    return reasons.contains(reason);
  }

  /** Returns false if it was closed for this reason already. */
  synchronized boolean close(Reason reason) {
    return reasons.add(reason);
  }

  void reopen(Reason reason) {
    List<Endpoint> released;
    synchronized (this) {
      reasons.remove(reason);
      released = waiting;
      waiting = new ArrayList<>();
    }
    released.forEach(Endpoint::nudge);
  }
}
