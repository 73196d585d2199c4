package io.pekkocic.internal.keeper;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.StoredLine;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The keeper's thread: it loads the stored line, then takes events and moves the line. */
final class Keeper {
  private static final long TICK = 10 * Clock.MILLISECOND;
  private static final long LOAD_RETRY = 250 * Clock.MILLISECOND;
  private static final long LATE_AFTER = 10_000 * Clock.MILLISECOND;

  private final Group group;
  private final Roster roster;
  private final Directory directory;
  private final LineStore store;
  private final Report report;
  private final EventLoop loop;
  private final Thread thread;
  private final ExecutorService writerThread;
  private final ExecutorService releaseThread;

  final Frontier frontier;
  final Unstored unstored = new Unstored();
  final Membership membership;
  final Commits commits;
  private final Rollbacks rollbacks;
  private final Writer writer;

  private volatile boolean stopping;
  private @Nullable CheckpointException refusal;
  private long nextAdvance;
  private long claimDeadline = Clock.NEVER;

  Keeper(
      Group group, Gate gate, Roster roster, Directory directory, LineStore store, EventLoop loop) {
    this.group = group;
    this.roster = roster;
    this.directory = directory;
    this.store = store;
    this.report = group.report();
    this.loop = loop;
    thread = daemon("keeper", this::run);
    writerThread = Executors.newSingleThreadExecutor(task -> daemon("writer", task));
    releaseThread = Executors.newSingleThreadExecutor(task -> daemon("replies", task));
    frontier = new Frontier(gate);
    membership = new Membership(group, roster, unstored);
    rollbacks = new Rollbacks(group, gate, frontier, membership, report);
    writer =
        new Writer(
            store,
            group.values(),
            writerThread,
            outcome -> loop.postUrgent(() -> written(outcome)));
    commits = new Commits(group.settings(), gate, frontier, unstored, writer, report);
  }

  private static Thread daemon(String job, Runnable task) {
    Thread thread = new Thread(task, "pekko-cic-" + job);
    thread.setDaemon(true);
    return thread;
  }

  void start() {
    loop.runOn(thread);
    thread.start();
  }

  void stop() {
    stopping = true;
    thread.interrupt();
  }

  void awaitStop() throws InterruptedException {
    thread.join();
    releaseThread.shutdownNow();
    releaseThread.awaitTermination(1, TimeUnit.MINUTES);
  }

  private void run() {
    try {
      load();
      while (!stopping) {
        turn();
      }
    } catch (RuntimeException | Error e) {
      report.storeFailed("the keeper has died, and nothing more will be stored", e);
    } finally {
      writerThread.shutdownNow();
      releaseThread.shutdown();
      store.close();
      refusal = new CheckpointException("The actor system stopped before the work was stored.");
      commits.failRequests(refusal, true);
      group.keeperStopped(refusal);
    }
  }

  private void load() {
    while (!stopping) {
      long start = Clock.now();
      try {
        Optional<StoredLine> line = store.load();
        report.loaded(line.map(found -> install(found, start)).orElse(null));
        return;
      } catch (IOException e) {
        if (!stopping) {
          group.loadFailed(report.storeFailed("members wait until the store can be read", e));
          LockSupport.parkNanos(LOAD_RETRY);
        }
      } catch (RuntimeException e) {
        refusal = report.failed("the group cannot start", e);
        return;
      }
    }
  }

  private Status.Recovered install(StoredLine line, long start) {
    long messages = new Loader(group, roster, unstored).install(line);
    claimDeadline = Clock.now() + Clock.nanos(group.settings().claimTimeout());
    return new Status.Recovered(
        line.number(), line.members().size(), messages, Duration.ofNanos(Clock.now() - start));
  }

  private void turn() {
    loop.runPending();
    rollbacks.proceed();
    long now = Clock.now();
    frontier.askThoseDue(now);
    if (frontier.mayAdvance() && now >= nextAdvance) {
      advance();
      // Looking for the line takes at most a fifth of this thread's time.
      nextAdvance = Clock.now() + 4 * (Clock.now() - now);
    }
    commits.proceed(now);
    if (now >= claimDeadline) {
      reportUnclaimed();
    }
    reportProgress(now);

    boolean urgent = rollbacks.isUnderWay() || commits.isUrgent();
    if (urgent) {
      loop.await(frontier.mayAdvance() ? Clock.MILLISECOND / 10 : Clock.MILLISECOND, true);
    } else if (commits.isIdle()) {
      loop.await(claimDeadline - now, true);
    } else {
      loop.await(TICK, false);
    }
  }

  private void advance() {
    for (Work work : frontier.advance(closed -> membership.isReady(closed, this::failed))) {
      Checkpoint checkpoint = Objects.requireNonNull(work.checkpoint);
      unstored.passed(work, checkpoint);
      membership.passed(work, checkpoint);
    }
  }

  void admit(Ledger ledger, Endpoint actor, Letter first) {
    if (refusal != null) {
      actor.admitted = true;
      actor.give(new Order.Refuse(refusal));
    } else {
      membership.admit(ledger, actor, first);
    }
  }

  void closed(Work work) {
    frontier.closed(work);
    report.checkpointed(work);
    if (work.stops) {
      commits.stopWaitsIn(work.round());
    }
  }

  void failed(Failure failure) {
    if (refusal == null) {
      rollbacks.failed(failure);
      if (failure.refusal() && failure.cause() instanceof CheckpointException cause) {
        commits.failRequests(cause, false);
      }
    }
  }

  void request(CommitRequest request) {
    if (refusal != null) {
      request.fail(refusal);
    } else {
      commits.request(request);
    }
  }

  /** Returns why the group cannot work, if it cannot. */
  @Nullable CheckpointException refusal() {
    return refusal;
  }

  private void written(Writer.Outcome outcome) {
    writer.finished();
    List<CommitRequest> covered = commits.written(outcome.draft(), outcome.failure());
    if (outcome.failure() != null) {
      return;
    }
    reportProgress(Clock.now());
    if (outcome.receipt() != null) {
      report.committed(outcome.receipt(), outcome.time());
    }
    // Not before now: the line that was being written may still have referred to them.
    outcome.draft().removed().forEach(gone -> gone.endpoints.forEach(directory::remove));
    List<Runnable> held = outcome.draft().held();
    if (!held.isEmpty() || !covered.isEmpty()) {
      releaseThread.execute(
          () -> {
            held.forEach(this::release);
            covered.forEach(request -> request.result().complete(null));
          });
    }
  }

  private void release(Runnable action) {
    try {
      action.run();
    } catch (Exception | AssertionError e) {
      report.failed("an action given to afterCommit threw, and is not run again", e);
    }
  }

  private void reportProgress(long now) {
    long oldest = commits.oldestAtRisk();
    report.progress(oldest, commits.retained(), frontier.waitingFor());
    long allowed =
        Clock.nanos(group.settings().maxLag()) + Clock.nanos(group.settings().commitInterval());
    report.stalled(now - oldest > allowed + LATE_AFTER, "the stored line is late");
  }

  private void reportUnclaimed() {
    claimDeadline = Clock.NEVER;
    roster.withoutActor().stream()
        .filter(Ledger::hasStoppedItself)
        .forEach(ledger -> ledger.setExpected(false));
    List<String> ids = roster.unclaimed();
    if (!ids.isEmpty()) {
      report.delayed(
          "no actor has started for %d stored members, among them %s. Their state is kept: start them, or drop it with CheckpointGroup.forget"
              .formatted(ids.size(), ids.stream().limit(10).map(Report::quote).toList()));
    }
  }
}
