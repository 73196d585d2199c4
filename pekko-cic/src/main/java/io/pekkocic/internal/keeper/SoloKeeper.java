package io.pekkocic.internal.keeper;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.CommitRequest;
import io.pekkocic.internal.commit.Commits;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.commit.LineSink;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.rollback.LineLoader;
import io.pekkocic.internal.rollback.ReplayTrials;
import io.pekkocic.internal.rollback.Vacancies;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredLine;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The keeper of a group in one JVM: it takes the stored line, moves it and has it stored. */
public final class SoloKeeper extends Keeper {
  private static final long SEARCH_PER_MESSAGE = 50;
  private static final long SEARCH_PER_INTERVAL = 1_000;

  // Members that are all at work move the line sooner than this, with no search.
  private static final long STUCK_AFTER = 100 * Clock.MILLISECOND;
  private static final long CHEAP_SEARCH = Clock.MILLISECOND / 2;

  private final Commits commits;
  private final Vacancies vacancies;
  private final ReplayTrials trials;
  private volatile @Nullable CompletableFuture<Void> finalCommit;
  private long nextSearch;

  public SoloKeeper(GroupServices group, Roster roster, EventQueue events, LineSink sink) {
    super(group, roster, events);
    commits = new Commits(group, parts, sink, done -> events.postUrgent(() -> written(done)));
    vacancies = new Vacancies(group, roster, membership, unstored.setAside());
    trials = new ReplayTrials(group, unstored, parts.nudges(), () -> events.postUrgent(() -> {}));
  }

  /** Takes what the store held, whose loading began at {@code start}. It comes before any event. */
  public void loaded(Optional<StoredLine> stored, long start) {
    if (stored.isEmpty()) {
      report.loaded(0, 0, 0, Duration.ZERO);
      return;
    }
    StoredLine line = stored.get();
    long messages = new LineLoader(group, roster, unstored).install(line);
    vacancies.lineLoaded();
    trials.begin(
        line.inTransit().keySet().stream().map(roster::findOrAdd).toList(), quarantine::lethal);
    report.countSetAside(unstored.setAside().size());
    report.loaded(
        line.number(), line.members().size(), messages, Duration.ofNanos(group.now() - start));
  }

  /** Stops every member, now and later: what they do could never be stored. */
  public void refuseAll(CheckpointException cause) {
    refusal = cause;
    commits.failRequests(cause, true);
    roster.actors().stream()
        .filter(Endpoint::isAdmitted)
        .forEach(actor -> actor.give(new KeeperRequest.Refuse(cause)));
  }

  @Override
  protected Rest proceed(long now) {
    if (refusal != null) {
      return new Rest(Clock.NEVER, true);
    }
    if (rollbacks.isUnderWay() && open.isAtRest()) {
      rollbacks.undo(List.of());
      rollbacks.resume();
    }
    intake.tell(commits.isCrowd(roster.size()), now);
    open.askThoseDue(now);
    moveLine(now);
    if (trials.proceed(now)) {
      commits.stopWaitsIn(gate.round());
    }
    vacancies.proceed(now);
    commits.proceed(now);
    parts.throttle().proceed(group.now(), commits.oldestUnstored(), commits.isEncoding());
    reportProgress(commits.oldestAtRisk(), commits.retained());
    return rest(now);
  }

  private void moveLine(long now) {
    if (frontier.mayAdvance()) {
      frontier.advance(work -> membership.isReady(work, this::failed), this::passed);
    }
    if (!frontier.maySearch() || now < nextSearch) {
      return;
    }
    long cost = frontier.size() * SEARCH_PER_INTERVAL + frontier.retained() * SEARCH_PER_MESSAGE;
    boolean stuck = commits.isUrgent() || now - frontier.oldest() >= STUCK_AFTER + 20 * cost;
    if (cost <= CHEAP_SEARCH || (stuck && !commits.awaitsAnswers(now))) {
      frontier.search(this::passed);
      // Searching takes a fifth of this thread's time at most. A collector's pause must not count:
      // resting for it would retain more messages, and so lengthen the next pause.
      nextSearch = cost <= CHEAP_SEARCH ? now : now + 5 * Math.min(group.now() - now, cost);
    }
  }

  private void passed(IntervalWork work) {
    Checkpoint checkpoint = Objects.requireNonNull(work.checkpoint());
    unstored.passed(work, checkpoint);
    membership.passed(work, checkpoint);
  }

  private Rest rest(long now) {
    if (rollbacks.isUnderWay() || commits.isUrgent()) {
      return commits.isBusy()
          ? new Rest(Clock.MILLISECOND, false)
          : new Rest(frontier.mayAdvance() ? Clock.MILLISECOND / 10 : Clock.MILLISECOND, true);
    }
    return commits.isIdle() && trials.isIdle() && !gate.isClosedFor(Gate.Reason.LAG)
        ? new Rest(vacancies.nextDeadline() - now, true)
        : new Rest(TICK, false);
  }

  @Override
  public void close(CheckpointException cause) {
    commits.failRequests(cause, true);
  }

  @Override
  protected void admit(MemberRecord member, Endpoint actor, Letter first) {
    if (refusal != null) {
      actor.markAdmitted();
      actor.give(new KeeperRequest.Refuse(refusal));
    } else {
      membership.admit(member, actor, first);
    }
  }

  @Override
  protected void left(MemberRecord member, Endpoint actor) {
    membership.left(member, actor);
    vacancies.left(member, actor);
  }

  @Override
  protected void failed(Failure failure) {
    if (refusal != null) {
      return;
    }
    if (rollbacks.failed(failure)) {
      commits.startRound(group.now());
    }
    if (failure.refusal() && failure.cause() instanceof CheckpointException cause) {
      commits.failRequests(cause, false);
    }
  }

  @Override
  protected void repliesWaitIn(long round) {
    commits.repliesWaitIn(round);
  }

  @Override
  protected void stopWaitsIn(long round) {
    commits.stopWaitsIn(round);
  }

  @Override
  public void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail) {
    commits.request(new CommitRequest(group, stored, startingWithMail, stored == finalCommit));
  }

  /** Names the commit after which members handle nothing more. For any thread. */
  public void setFinalCommit(CompletableFuture<Void> stored) {
    finalCommit = stored;
  }

  /** Fails that commit if it has been asked for, since it would wait for a line to be loaded. */
  public void failFinalCommit(CheckpointException cause) {
    CompletableFuture<Void> shutdown = finalCommit;
    if (shutdown != null) {
      shutdown.completeExceptionally(cause);
    }
  }

  @Override
  public void forget(String id, CompletableFuture<Void> stored) {
    MemberRecord member = roster.find(id);
    if (member != null && membership.forget(member)) {
      commit(stored, List.of());
    } else {
      String why = member == null ? "it has no such member" : "stop its actor first";
      stored.completeExceptionally(
          new CheckpointException(
              "Cannot forget member %s in %s: %s.".formatted(LogText.quote(id), group, why)));
    }
  }

  @Override
  public List<String> unclaimed() {
    return roster.unclaimed();
  }

  @Override
  protected void wantsToReplay(MemberRecord member, Letter letter, long index) {
    trials.wants(member, letter, index);
  }

  private void written(LineSink.Outcome outcome) {
    if (refusal != null && outcome.failure() != null) {
      commits.failRequests(refusal, true);
      return;
    }
    List<CompletableFuture<Void>> covered = commits.written(outcome);
    if (outcome.failure() != null) {
      return;
    }
    reportProgress(commits.oldestAtRisk(), commits.retained());
    if (outcome.receipt() != null) {
      report.committed(outcome.receipt(), outcome.time());
    }
    // Not before now: the line that was being written may still have referred to them.
    outcome.draft().removed().forEach(MemberRecord::unregisterActors);
    group.release(outcome.draft().held(), covered);
  }
}
