package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Timing;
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
public final class Gate {
  /** Why members wait. */
  public enum Reason {
    ROLLBACK,
    /** The node is leaving its cluster, or waits for a new coordinator. */
    AWAY,
    /** The line is late, and the members that it waits for need the threads. */
    LAG,
    MEMORY,
    SHUTDOWN
  }

  private final Consumer<IntervalWork> onOpened;
  private final Nudges nudges;
  private final Set<Reason> reasons = EnumSet.noneOf(Reason.class);
  private List<Endpoint> waiting = new ArrayList<>();
  private long opened;

  // Serials start anywhere, so that those of different nodes do not meet.
  private final long firstSerial = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2);
  private volatile long round = 1;

  public Gate(Consumer<IntervalWork> onOpened, Nudges nudges) {
    this.onOpened = onOpened;
    this.nudges = nudges;
  }

  public long round() {
    return round;
  }

  /** Begins an interval, or returns null; the member is then nudged when it can try again. */
  public synchronized @Nullable IntervalWork open(
      MemberRecord member, Endpoint endpoint, boolean starting, Timing timing) {
    if (endpoint.hasOrder()) {
      return null;
    }
    if (!reasons.isEmpty() && (!starting || stopsStarts())) {
      waiting.add(endpoint);
      return null;
    }
    if (member.isRestarting()) {
      member.setRestarting(false);
    }
    opened++;
    IntervalWork work =
        new IntervalWork(member, endpoint, firstSerial + opened, opened, round, starting, timing);
    onOpened.accept(work);
    return work;
  }

  /** A parent's checkpoint waits for its children to start, so starts pass wherever they can. */
  private boolean stopsStarts() {
    return reasons.contains(Reason.ROLLBACK) || reasons.contains(Reason.AWAY);
  }

  /** Starts a later round, and returns how many intervals began before it. */
  synchronized long startRound(long next) {
    round = next;
    return opened;
  }

  synchronized long opened() {
    return opened;
  }

  public synchronized boolean isClosedFor(Reason reason) {
    return reasons.contains(reason);
  }

  /** Returns false if it was closed for this reason already. For any thread. */
  public synchronized boolean close(Reason reason) {
    return reasons.add(reason);
  }

  public void reopen(Reason reason) {
    List<Endpoint> released;
    synchronized (this) {
      reasons.remove(reason);
      released = waiting;
      waiting = new ArrayList<>();
    }
    nudges.add(released);
  }
}
