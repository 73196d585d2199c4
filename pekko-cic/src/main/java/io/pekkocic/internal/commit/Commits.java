package io.pekkocic.internal.commit;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.settings.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides when to start a commit round and when to store the line. */
public final class Commits {
  private static final long FIRST_RETRY = 20 * Clock.MILLISECOND;
  private static final long LONGEST_RETRY = 500 * Clock.MILLISECOND;
  private static final long STOP_ROUND_SPACING = 2 * Clock.MILLISECOND;
  private static final long LEAST_PATIENCE = 50 * Clock.MILLISECOND;
  private static final long PATIENCE_PER_INTERVAL = Clock.MILLISECOND / 50;
  private static final int FAILURES_AT_SHUTDOWN = 3;
  private static final int FEW_STRAGGLERS = 64;

  private final GroupServices group;
  private final Gate gate;
  private final OpenIntervals open;
  private final Frontier frontier;
  private final PendingChanges unstored;
  private final Retention retention;
  private final MemoryLimit memory;
  private final LagThrottle throttle;
  private final GroupPace pace;
  private final LineSink sink;
  private final Consumer<LineSink.Outcome> onWritten;
  private final long interval;
  private final long maxLag;

  private final List<CommitRequest> requests = new ArrayList<>();
  private final List<CommitRequest> requestsInWrite = new ArrayList<>();
  private final ReplyGathering gathering = new ReplyGathering();
  private @Nullable Draft writing;
  private long lastWrite = -Clock.NEVER;
  private long retryAt;
  private int failuresInARow;

  private long roundStartedAt = -Clock.NEVER;
  private boolean answered = true;
  private boolean roundBeforeWrite;
  private long roundForReplies;
  private long roundForStops;

  /** Creates it. Outcomes go to {@code onWritten} on any thread, and on to {@link #written}. */
  public Commits(
      GroupServices group, CommitParts parts, LineSink sink, Consumer<LineSink.Outcome> onWritten) {
    this.group = group;
    this.sink = sink;
    this.onWritten = onWritten;
    gate = parts.gate();
    open = parts.open();
    frontier = parts.frontier();
    unstored = parts.unstored();
    retention = parts.retention();
    memory = parts.memory();
    throttle = parts.throttle();
    pace = new GroupPace(group.settings(), open, retention);
    interval = Clock.nanos(group.settings().commitInterval());
    maxLag = Clock.nanos(group.settings().maxLag());
  }

  public void request(CommitRequest request) {
    requests.add(request);
  }

  public void repliesWaitIn(long workRound) {
    roundForReplies = Math.max(roundForReplies, workRound + 1);
  }

  public void stopWaitsIn(long workRound) {
    roundForStops = Math.max(roundForStops, workRound + 1);
  }

  /** Tells whether someone is waiting for the line, so that each checkpoint is worth waking for. */
  public boolean isUrgent() {
    return !requests.isEmpty()
        || !answered
        || (writing == null && unstored.heldCount() > 0 && failuresInARow == 0)
        || memory.isPaused()
        || !frontier.hasPassed(Math.max(roundForReplies, roundForStops));
  }

  /** Tells whether the next write is too far off for any one checkpoint to bring it about. */
  public boolean isBusy() {
    return open.answersDue() > FEW_STRAGGLERS
        || gathering.waitsForMore(group.now(), unstored.heldCount() + FEW_STRAGGLERS)
        || (writing != null && frontier.size() > FEW_STRAGGLERS);
  }

  /** Tells whether so many members are too many to take their checkpoints by timers. */
  public boolean isCrowd(int members) {
    return pace.isCrowd(members);
  }

  public boolean isIdle() {
    return requests.isEmpty()
        && !memory.isPaused()
        && frontier.size() == 0
        && unstored.oldest() == Clock.NEVER;
  }

  /** Tells whether the last round is still being answered, and worth waiting for. */
  public boolean awaitsAnswers(long now) {
    // A member that is stuck in a handler must not keep the others' replies back for long.
    return open.answersDue() > 0
        && (now - roundStartedAt < LEAST_PATIENCE + frontier.size() * PATIENCE_PER_INTERVAL
            || gate.isClosedFor(Gate.Reason.LAG));
  }

  /** Returns when the oldest work that a crash would lose began, or {@link Clock#NEVER}. */
  public long oldestAtRisk() {
    return Math.min(frontier.oldest(), oldestUnstored());
  }

  public long oldestUnstored() {
    return Math.min(unstored.oldest(), writing == null ? Clock.NEVER : writing.oldest());
  }

  public boolean isEncoding() {
    return writing != null && sink.isEncoding();
  }

  public long retained() {
    return frontier.retained()
        + unstored.heldCount()
        + (writing == null ? 0 : writing.held().size());
  }

  public void proceed(long now) {
    if (memory.proceed(retained())) {
      startRound(now);
    }
    boolean requestWantsRound = false;
    boolean requestReached = false;
    for (CommitRequest request : requests) {
      switch (request.progress(now, gate, frontier, unstored)) {
        case NEEDS_ROUND -> requestWantsRound = true;
        case IN_LINE -> requestReached = true;
        case WAITING -> {}
      }
    }
    if (awaitsAnswers(now)) {
      return;
    }
    if (!answered) {
      answered = true;
      pace.roundTook(now - roundStartedAt);
    }
    boolean mayWrite = writing == null && now >= retryAt;
    boolean lags = now - frontier.oldest() >= maxLag && now - roundStartedAt >= maxLag;
    // A line that lags is worth little, so a round goes first, but never twice in a row.
    boolean roundFirst = lags && roundStartedAt <= lastWrite;
    boolean writeDue = mayWrite && !roundFirst && (requestReached || isWriteDue(now));
    if (writeDue
        && !roundBeforeWrite
        && unstored.heldCount() == 0
        && pace.makesDraftCheaper(frontier.size())) {
      startRound(now);
      roundBeforeWrite = true;
    } else if (writeDue) {
      write(now);
    } else if ((mayWrite && (requestWantsRound || isAwaited(roundForReplies)))
        || (isAwaited(roundForStops) && now - roundStartedAt >= STOP_ROUND_SPACING)
        || lags
        || needsRoom()
        || isPaceDue(now)) {
      startRound(now);
    }
  }

  private boolean isAwaited(long wanted) {
    return gate.round() < wanted && !frontier.hasPassed(wanted);
  }

  private boolean needsRoom() {
    return frontier.size() > 0
        && !memory.isPaused()
        && unstored.heldCount() == 0
        && memory.isHalfFull(frontier.retained())
        && frontier.hasPassed(gate.round());
  }

  private boolean isPaceDue(long now) {
    pace.observe(frontier.size());
    return open.size() > 0 && pace.wantsRound(now - Math.max(roundStartedAt, frontier.oldest()));
  }

  private boolean isWriteDue(long now) {
    return unstored.oldest() != Clock.NEVER
        && ((unstored.heldCount() > 0 && !gathering.waitsForMore(now, unstored.heldCount()))
            || now - Math.max(lastWrite, unstored.oldest())
                >= (isSliver() ? 3 * interval : pace.writeSpacing(unstored.changedCount()))
            || (roundStartedAt > lastWrite
                && now - unstored.oldest() >= Math.max(interval, maxLag)));
  }

  /** Tells whether a write would look through a large group's mail to store next to nothing. */
  private boolean isSliver() {
    return frontier.size() > 1_000 + 4L * unstored.changedCount();
  }

  /** Has every member with unsaved work take a checkpoint. */
  public void startRound(long now) {
    throttle.allowRounds(pace.roundLag(frontier.size()));
    open.startRound();
    pace.restart();
    roundStartedAt = now;
    answered = false;
  }

  private void write(long now) {
    for (CommitRequest request : requests) {
      if (request.isInLine()) {
        requestsInWrite.add(request);
      }
    }
    requests.removeIf(CommitRequest::isInLine);
    lastWrite = now;
    roundBeforeWrite = false;
    group.report().writingSince(now);
    if (pace.isCrowd(unstored.changedCount()) && failuresInARow == 0) {
      throttle.writeBegins(now - unstored.oldest() + pace.writeTime());
    }
    Draft draft = unstored.take();
    writing = draft;
    // After a failure even an empty write is needed: the failed one may count.
    if (draft.isEmpty() && failuresInARow == 0) {
      onWritten.accept(new LineSink.Outcome(draft, null, Duration.ZERO, null));
      return;
    }
    Set<String> removed = new HashSet<>();
    draft.removed().stream().filter(MemberRecord::isInStore).forEach(it -> removed.add(it.id()));
    sink.write(draft, removed, onWritten);
  }

  /** Takes the outcome of the write that was under way, and returns the commits it completes. */
  public List<CompletableFuture<Void>> written(LineSink.Outcome outcome) {
    long now = group.now();
    writing = null;
    group.report().writingSince(Clock.NEVER);
    List<CommitRequest> covered = List.copyOf(requestsInWrite);
    requestsInWrite.clear();
    Exception failure = outcome.failure();
    if (failure == null) {
      failuresInARow = 0;
      pace.writeTook(now - lastWrite);
      gathering.written(now, now - lastWrite, outcome.draft().held().size(), unstored.heldCount());
      retention.release(outcome.draft().heldBytes());
      return covered.stream().map(CommitRequest::result).toList();
    }
    unstored.putBack(outcome.draft());
    long delay = FIRST_RETRY << Math.min(failuresInARow++, 10);
    retryAt = now + Math.min(delay, LONGEST_RETRY);
    CheckpointException reported = group.report().commitFailed(failure);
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
  public void failRequests(CheckpointException cause, boolean includingFinal) {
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
