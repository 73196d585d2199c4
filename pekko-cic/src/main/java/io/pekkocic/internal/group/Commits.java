package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when to start a commit round, when to store the line, and when members must pause. */
final class Commits {
  private static final long FIRST_RETRY = 20 * Clock.MILLISECOND;
  private static final long LONGEST_RETRY = 500 * Clock.MILLISECOND;
  private static final long STOP_ROUND_SPACING = 2 * Clock.MILLISECOND;
  private static final int FAILURES_AT_SHUTDOWN = 3;
  private static final int FEW_STRAGGLERS = 64;

  private final Gate gate;
  private final Frontier frontier;
  private final PendingChanges unstored;
  private final CommitWriter writer;
  private final GroupMonitor report;
  private final long interval;
  private final long maxLag;
  private final long maxRetained;

  private final List<CommitRequest> requests = new ArrayList<>();
  private final List<CommitRequest> requestsInWrite = new ArrayList<>();
  private PendingChanges.@Nullable Draft writing;
  private long lastWrite = -Clock.NEVER;
  private long retryAt;
  private int failuresInARow;
  private boolean paused;

  private long round;
  private long roundStartedAt = -Clock.NEVER;
  private long roundForReplies;
  private long roundForStops;

  Commits(
      GroupSettings settings,
      Gate gate,
      Frontier frontier,
      PendingChanges unstored,
      CommitWriter writer,
      GroupMonitor report) {
    this.gate = gate;
    this.frontier = frontier;
    this.unstored = unstored;
    this.writer = writer;
    this.report = report;
    this.interval = Clock.nanos(settings.commitInterval());
    this.maxLag = Clock.nanos(settings.maxLag());
    this.maxRetained = settings.maxRetainedMessages();
  }

  void request(CommitRequest request) {
    requests.add(request);
  }

  void repliesWaitIn(long workRound) {
    roundForReplies = Math.max(roundForReplies, workRound + 1);
  }

  void stopWaitsIn(long workRound) {
    roundForStops = Math.max(roundForStops, workRound + 1);
  }

  /** Tells whether someone is waiting for the line, so that each checkpoint is worth waking for. */
  boolean isUrgent() {
    return !requests.isEmpty()
        || !frontier.hasPassed(Math.max(round, Math.max(roundForReplies, roundForStops)));
  }

  /** Tells whether the next write is too far off for any one checkpoint to bring it about. */
  boolean isBusy() {
    return frontier.stragglers() > FEW_STRAGGLERS
        || (!writer.isFree() && frontier.size() > FEW_STRAGGLERS);
  }

  boolean isIdle() {
    return requests.isEmpty() && frontier.size() == 0 && unstored.oldest() == Clock.NEVER;
  }

  /** Returns when the oldest work that a crash would lose began, or {@link Clock#NEVER}. */
  long oldestAtRisk() {
    long inWrite = writing == null ? Clock.NEVER : writing.oldest();
    return Math.min(inWrite, Math.min(frontier.oldest(), unstored.oldest()));
  }

  long retained() {
    return frontier.retained()
        + unstored.heldCount()
        + (writing == null ? 0 : writing.held().size());
  }

  void proceed(long now) {
    boundMemory(now);
    boolean mayWrite = writer.isFree() && now >= retryAt;
    boolean requestWantsRound = false;
    boolean requestReached = false;
    for (CommitRequest request : requests) {
      switch (request.progress(now, gate, frontier, unstored)) {
        case NEEDS_ROUND -> requestWantsRound = true;
        case IN_LINE -> requestReached = true;
        case WAITING -> {}
      }
    }
    // A member that is stuck in a handler must not keep the others' replies back for long.
    long patience = 50 * Clock.MILLISECOND + frontier.size() * 20_000L;
    boolean roundUnderWay =
        !frontier.hasPassed(round)
            && (now - roundStartedAt < patience || gate.isClosedFor(Gate.Reason.LAG));
    if (roundUnderWay) {
      return;
    }
    boolean lags = now - frontier.oldest() >= maxLag && now - roundStartedAt >= maxLag;
    // A line that lags is worth little, so a round goes first, but never twice in a row.
    boolean roundFirst = lags && roundStartedAt <= lastWrite;
    if (mayWrite && !roundFirst && (requestReached || isWriteDue(now))) {
      write(now);
    } else if ((mayWrite && (requestWantsRound || isAwaited(roundForReplies)))
        || (isAwaited(roundForStops) && now - roundStartedAt >= STOP_ROUND_SPACING)
        || lags
        || (frontier.retained() >= maxRetained / 2 && !paused && frontier.hasPassed(round))) {
      startRound(now);
    }
  }

  private boolean isAwaited(long wanted) {
    return gate.round() < wanted && !frontier.hasPassed(wanted);
  }

  private boolean isWriteDue(long now) {
    return unstored.oldest() != Clock.NEVER
        && (unstored.heldCount() > 0
            || now - Math.max(lastWrite, unstored.oldest())
                >= (isSliver() ? 3 * interval : interval)
            || (roundStartedAt > lastWrite
                && now - unstored.oldest() >= Math.max(interval, maxLag)));
  }

  /** Tells whether a write would look through a large group's mail to store next to nothing. */
  private boolean isSliver() {
    return frontier.size() > 1_000 + 4L * unstored.changedCount();
  }

  private void startRound(long now) {
    round = frontier.startRound();
    roundStartedAt = now;
  }

  private void boundMemory(long now) {
    if (!paused && retained() >= maxRetained) {
      paused = true;
      gate.close(Gate.Reason.MEMORY);
      startRound(now);
    } else if (paused && retained() <= maxRetained / 2) {
      paused = false;
      gate.reopen(Gate.Reason.MEMORY);
    }
  }

  private void write(long now) {
    for (CommitRequest request : requests) {
      if (request.isInLine()) {
        requestsInWrite.add(request);
      }
    }
    requests.removeIf(CommitRequest::isInLine);
    lastWrite = now;
    report.writingSince(now);
    writing = unstored.take();
    writer.write(writing, failuresInARow > 0);
  }

  /** Takes the outcome of the write that was under way; {@code failure} is null for success. */
  List<CommitRequest> written(PendingChanges.Draft draft, @Nullable Exception failure) {
    writing = null;
    report.writingSince(Clock.NEVER);
    List<CommitRequest> covered = List.copyOf(requestsInWrite);
    requestsInWrite.clear();
    if (failure == null) {
      failuresInARow = 0;
      return covered;
    }
    unstored.putBack(draft);
    long delay = FIRST_RETRY << Math.min(failuresInARow++, 10);
    retryAt = Clock.now() + Math.min(delay, LONGEST_RETRY);
    CheckpointException reported = report.commitFailed(failure);
    for (CommitRequest request : covered) {
      boolean hopeless =
          failure instanceof CheckpointException
              || (request.isFinal() && request.countFailure() >= FAILURES_AT_SHUTDOWN);
      if (hopeless) {
        request.fail(reported);
      } else {
        requests.add(request);
      }
    }
    return List.of();
  }

  /** Fails every commit that was asked for: some of the work that it covers will not be stored. */
  void failRequests(CheckpointException cause, boolean includingFinal) {
    requests.removeIf(
        request -> {
          boolean fails = includingFinal || !request.isFinal();
          if (fails) {
            request.fail(cause);
          }
          return fails;
        });
    if (includingFinal) {
      requestsInWrite.forEach(request -> request.fail(cause));
    }
  }
}
