package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.format.StoredLine;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The keeper of a group in one JVM: it loads the stored line, moves it and stores it. */
final class SoloKeeper extends Keeper {
  private static final long LOAD_RETRY = 250 * Clock.MILLISECOND;
  private static final long SEARCH_PER_INTERVAL = Clock.MILLISECOND / 100;

  private final Directory directory;
  private final LineStore store;
  private final ExecutorService writerThread =
      Executors.newSingleThreadExecutor(task -> daemon("writer", task));
  private final CommitWriter writer;
  private final Commits commits;
  private final Vacancies vacancies;
  private final ReplayTrials trials;

  private volatile @Nullable CompletableFuture<Void> finalCommit;
  private long nextAdvance;

  SoloKeeper(
      Group group, Gate gate, Roster roster, EventLoop loop, Directory directory, LineStore store) {
    super(group, gate, roster, loop);
    this.directory = directory;
    this.store = store;
    writer =
        new CommitWriter(
            store,
            group.values(),
            storedMail,
            writerThread,
            outcome -> loop.postUrgent(() -> written(outcome)));
    commits = new Commits(group.settings(), gate, frontier, unstored, writer, report);
    vacancies = new Vacancies(group, roster, membership, unstored.setAside());
    trials = new ReplayTrials(group, unstored, () -> loop.postUrgent(() -> {}));
  }

  @Override
  void prepare() {
    while (!isStopping()) {
      long start = Clock.now();
      try {
        Optional<StoredLine> line = store.load();
        report.loaded(line.map(found -> install(found, start)).orElse(null));
        store.onTakeover(cause -> loop.postUrgent(() -> takenOver(cause)));
        return;
      } catch (IOException e) {
        if (!isStopping()) {
          loadFailed(e);
        }
      } catch (RuntimeException e) {
        refusal = report.cannotStart(e);
        return;
      }
    }
  }

  private void loadFailed(IOException cause) {
    CheckpointException reported =
        report.storeFailed("members wait until the store can be read", cause);
    CompletableFuture<Void> shutdown = finalCommit;
    if (shutdown != null) {
      // No member has started, so a shutdown has nothing to wait for.
      shutdown.completeExceptionally(reported);
    }
    LockSupport.parkNanos(LOAD_RETRY);
  }

  /** Stops every member: what they do from now on could never be stored. */
  private void takenOver(CheckpointException cause) {
    CheckpointException stop = report.takenOver(cause);
    refusal = stop;
    commits.failRequests(stop, true);
    roster.actors().forEach(actor -> actor.give(new KeeperRequest.Refuse(stop)));
  }

  private Status.Recovered install(StoredLine line, long start) {
    long messages = new LineLoader(group, roster, unstored).install(line);
    vacancies.lineLoaded();
    trials.begin(
        line.inTransit().keySet().stream().map(roster::findOrAdd).toList(), quarantine::lethal);
    report.countSetAside(unstored.setAside().size());
    return new Status.Recovered(
        line.number(), line.members().size(), messages, Duration.ofNanos(Clock.now() - start));
  }

  @Override
  void proceed() {
    if (refusal != null) {
      loop.await(Clock.NEVER, true);
      return;
    }
    if (rollbacks.isUnderWay() && frontier.isAtRest()) {
      rollbacks.undo(List.of());
      rollbacks.resume();
    }
    long now = Clock.now();
    frontier.askThoseDue(now);
    boolean membersWait = frontier.stragglers() == 0 && gate.isClosedFor(Gate.Reason.LAG);
    if (frontier.mayAdvance() && (now >= nextAdvance || membersWait)) {
      long longestSearch = frontier.size() * SEARCH_PER_INTERVAL;
      advance();
      // Looking for the line takes a fifth of this thread's time. A collector's pause must not
      // count: resting for it would retain more messages, and so lengthen the next pause.
      nextAdvance = Clock.now() + 4 * Math.min(Clock.now() - now, longestSearch);
    }
    if (trials.proceed(now)) {
      commits.stopWaitsIn(gate.round());
    }
    vacancies.proceed(now);
    commits.proceed(now);
    reportProgress(commits.oldestAtRisk(), commits.retained());

    if (rollbacks.isUnderWay() || commits.isUrgent()) {
      if (commits.isBusy()) {
        loop.await(Clock.MILLISECOND, false);
      } else {
        loop.await(frontier.mayAdvance() ? Clock.MILLISECOND / 10 : Clock.MILLISECOND, true);
      }
    } else if (commits.isIdle() && trials.isIdle() && !gate.isClosedFor(Gate.Reason.LAG)) {
      loop.await(vacancies.nextDeadline() - now, true);
    } else {
      loop.await(TICK, false);
    }
  }

  private void advance() {
    for (IntervalWork work : frontier.advance(closed -> membership.isReady(closed, this::failed))) {
      Checkpoint checkpoint = Objects.requireNonNull(work.checkpoint);
      unstored.passed(work, checkpoint);
      membership.passed(work, checkpoint);
    }
  }

  @Override
  void close(CheckpointException cause) {
    writerThread.shutdownNow();
    store.close();
    commits.failRequests(cause, true);
  }

  @Override
  void admit(MemberRecord ledger, Endpoint actor, Letter first) {
    if (refusal != null) {
      actor.admitted = true;
      actor.give(new KeeperRequest.Refuse(refusal));
    } else {
      membership.admit(ledger, actor, first);
    }
  }

  @Override
  void left(MemberRecord ledger, Endpoint actor) {
    membership.left(ledger, actor);
    vacancies.left(ledger, actor);
  }

  @Override
  void failed(Failure failure) {
    if (refusal != null) {
      return;
    }
    if (rollbacks.failed(failure)) {
      frontier.startRound();
    }
    if (failure.refusal() && failure.cause() instanceof CheckpointException cause) {
      commits.failRequests(cause, false);
    }
  }

  @Override
  void repliesWaitIn(long round) {
    commits.repliesWaitIn(round);
  }

  @Override
  void stopWaitsIn(long round) {
    commits.stopWaitsIn(round);
  }

  @Override
  void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail) {
    commits.request(new CommitRequest(group, stored, startingWithMail, stored == finalCommit));
  }

  /** Names the commit after which members handle nothing more. For any thread. */
  void setFinalCommit(CompletableFuture<Void> stored) {
    finalCommit = stored;
  }

  @Override
  void forget(String id, CompletableFuture<Void> stored) {
    MemberRecord ledger = roster.find(id);
    if (ledger != null && membership.forget(ledger)) {
      commit(stored, List.of());
    } else {
      String why = ledger == null ? "it has no such member" : "stop its actor first";
      stored.completeExceptionally(
          new CheckpointException(
              "Cannot forget member %s in %s: %s.".formatted(GroupMonitor.quote(id), group, why)));
    }
  }

  @Override
  List<String> unclaimed() {
    return roster.unclaimed();
  }

  @Override
  void wantsToReplay(MemberRecord ledger, Letter letter, long index) {
    trials.wants(ledger, letter, index);
  }

  private void written(CommitWriter.Outcome outcome) {
    writer.finished();
    if (refusal != null && outcome.failure() != null) {
      commits.failRequests(refusal, true);
      return;
    }
    List<CommitRequest> covered = commits.written(outcome.draft(), outcome.failure());
    if (outcome.failure() != null) {
      return;
    }
    reportProgress(commits.oldestAtRisk(), commits.retained());
    if (outcome.receipt() != null) {
      report.committed(outcome.receipt(), outcome.time());
    }
    // Not before now: the line that was being written may still have referred to them.
    outcome.draft().removed().forEach(directory::removeAllOf);
    release(outcome.draft().held(), covered.stream().map(CommitRequest::result).toList());
  }
}
