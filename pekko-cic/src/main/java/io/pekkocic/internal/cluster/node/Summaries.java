package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.settings.Clock;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Begins this node's rounds, and tells the coordinator what each has made ready for a line.
 *
 * <p>A node begins a round when it wants a commit, and follows any higher round that mail carries.
 * So no work depends on a later round's, on whichever node, and no marker is needed for that.
 */
final class Summaries {
  // A member or a receipt that takes longer than this after the one before is left for later.
  private static final long PATIENCE = 20 * Clock.MILLISECOND;
  private static final long LONGEST_WAIT = 1_000 * Clock.MILLISECOND;
  private static final long LOOK_EVERY = 2 * Clock.MILLISECOND;
  private static final long LOOK_PER_INTERVAL = 500;
  private static final long FIRST_RETRY = 20 * Clock.MILLISECOND;
  private static final long LONGEST_RETRY = 500 * Clock.MILLISECOND;

  private final GroupServices group;
  private final CommitParts parts;
  private final Links links;
  private final Outbox outbox;

  private long wanted;
  private long roundBeganAt;
  private long reached;
  private long revision;
  private boolean awaitsOutcome;

  private long waitingSince = Clock.NEVER;
  private boolean waitsForMembers;
  private long missing;
  private long progressAt;

  private List<BooleanSupplier> obstacles = List.of();
  private boolean relieved;
  private long judgedAt;
  private long nextLook;

  private String failure = "";
  private long retryAt;
  private int failures;

  Summaries(Tenancy node) {
    group = node.group();
    parts = node.parts();
    links = node.links();
    outbox = node.outbox();
    roundBeganAt = group.now();
  }

  /**
   * Asks for a line with the work from before this round, as soon as the last one has had its turn.
   */
  void want(long round) {
    wanted = Math.max(wanted, round);
  }

  /** Begins this round at once, unless it has begun. */
  void follow(long round) {
    if (round > parts.gate().round()) {
      parts.open().startRound(round);
      waitForMembers(true);
      roundBeganAt = group.now();
    }
  }

  long roundBeganAt() {
    return roundBeganAt;
  }

  void judged(List<BooleanSupplier> found) {
    // One that has gone since the last summary still calls for the next.
    relieved = isRelieved();
    obstacles = found;
    judgedAt = group.now();
  }

  /** Work has been undone, and with it the reasons for which other work was left out. */
  void undone() {
    relieved = true;
  }

  void attemptEnded() {
    awaitsOutcome = false;
  }

  void writeSucceeded() {
    failures = 0;
  }

  /** Keeps this node out of attempts for a while, so that others can commit without it. */
  void writeFailed(String cause) {
    failure = cause;
    retryAt = group.now() + Math.min(FIRST_RETRY << Math.min(failures++, 10), LONGEST_RETRY);
    send(true);
  }

  /** Returns true while a summary waits for members or receipts. */
  boolean proceed(long now, boolean hasLooseChanges) {
    if (wanted > parts.gate().round() && reached == parts.gate().round() && !awaitsOutcome) {
      follow(reached + 1);
    }
    if (!failure.isEmpty()) {
      if (now < retryAt) {
        return false;
      }
      failure = "";
      send(hasLooseChanges);
    }
    long round = parts.gate().round();
    if (reached < round) {
      if (!isRipe(now, round)) {
        return true;
      }
      reached = round;
      waitingSince = Clock.NEVER;
      send(hasLooseChanges);
    } else if (hasObstacles() && now >= nextLook) {
      nextLook = now + LOOK_EVERY + parts.frontier().size() * LOOK_PER_INTERVAL;
      outbox.sift(round, round);
      long left = obstacles.stream().filter(BooleanSupplier::getAsBoolean).count();
      if (left == 0 || ((relieved || left < obstacles.size()) && now - judgedAt >= PATIENCE)) {
        send(hasLooseChanges);
      }
    }
    return false;
  }

  /** Waits for members' checkpoints and then for receipts, each for as long as they keep coming. */
  private boolean isRipe(long now, long round) {
    if (waitingSince == Clock.NEVER) {
      waitingSince = now;
      waitForMembers(true);
    }
    if (waitsForMembers && !keepsComing(parts.open().answersDue(), now)) {
      waitForMembers(false);
    }
    if (waitsForMembers || keepsComing(outbox.sift(reached, round), now)) {
      return false;
    }
    outbox.giveUpOnReceipts(round);
    return true;
  }

  private void waitForMembers(boolean waits) {
    waitsForMembers = waits;
    missing = Long.MAX_VALUE;
  }

  private boolean keepsComing(long due, long now) {
    if (due < missing) {
      progressAt = now;
    }
    missing = due;
    return due > 0 && now - progressAt < PATIENCE && now - waitingSince < LONGEST_WAIT;
  }

  /** Sends a summary of the round that has been reached. Each new coordinator needs one. */
  void send(boolean hasLooseChanges) {
    if (isRelieved()) {
      revision++;
      relieved = false;
      // The attempt that this summary brings about finds those that are left.
      obstacles = List.of();
    }
    Set<Integer> peers = new LinkedHashSet<>();
    outbox.forEachHolder(peer -> peers.add(peer.id));
    links.peers().stream().filter(it -> !it.standIns.isEmpty()).forEach(it -> peers.add(it.id));
    boolean hasWork = hasLooseChanges || parts.frontier().hasWorkBefore(reached);
    awaitsOutcome = hasWork;
    links.send(
        new Frame.Summary(
            links.nextSummary(), reached, revision, hasWork, List.copyOf(peers), failure));
  }

  private boolean isRelieved() {
    return relieved || !obstacles.stream().allMatch(BooleanSupplier::getAsBoolean);
  }

  boolean hasObstacles() {
    return relieved || !obstacles.isEmpty();
  }
}
