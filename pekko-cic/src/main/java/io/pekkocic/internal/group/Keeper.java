package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The keeper's thread, and what it does alike in one JVM and on a cluster's node. */
abstract class Keeper {
  static final long TICK = 10 * Clock.MILLISECOND;
  private static final long LATE_AFTER = 10_000 * Clock.MILLISECOND;

  final Group group;
  final Gate gate;
  final Roster roster;
  final EventLoop loop;
  final GroupMonitor report;
  final Frontier frontier;
  final PendingChanges unstored = new PendingChanges();
  final Membership membership;
  final Rollbacks rollbacks;
  final Quarantine quarantine;
  final StoredMail storedMail;

  private final LagThrottle rightOfWay;
  private final Thread thread = daemon("keeper", this::run);
  private final ExecutorService releaseThread =
      Executors.newSingleThreadExecutor(task -> daemon("replies", task));
  private volatile boolean stopping;

  /** Why the group cannot work, if it cannot. */
  @Nullable CheckpointException refusal;

  Keeper(Group group, Gate gate, Roster roster, EventLoop loop) {
    this.group = group;
    this.gate = gate;
    this.roster = roster;
    this.loop = loop;
    report = group.report();
    frontier = new Frontier(gate);
    rightOfWay = new LagThrottle(gate, frontier, Clock.nanos(group.settings().maxLag()));
    membership = new Membership(group, roster, unstored);
    quarantine = new Quarantine(group, unstored);
    storedMail = new StoredMail(group, aside -> loop.post(() -> quarantine.unstorable(aside)));
    rollbacks = new Rollbacks(group, gate, frontier, membership, quarantine);
  }

  /** Comes before any event is taken. */
  abstract void prepare();

  /** Does what is due after a batch of events, then waits for more. */
  abstract void proceed();

  abstract void close(CheckpointException cause);

  abstract void admit(MemberRecord ledger, Endpoint actor, Letter first);

  abstract void left(MemberRecord ledger, Endpoint actor);

  abstract void failed(Failure failure);

  abstract void repliesWaitIn(long round);

  abstract void stopWaitsIn(long round);

  abstract void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail);

  abstract void forget(String id, CompletableFuture<Void> stored);

  abstract List<String> unclaimed();

  /** A member waits to be let at the recovered letter that follows number {@code index}. */
  abstract void wantsToReplay(MemberRecord ledger, Letter letter, long index);

  static Thread daemon(String job, Runnable task) {
    Thread thread = new Thread(task, "pekko-cic-" + job);
    thread.setDaemon(true);
    return thread;
  }

  final void start() {
    loop.runOn(thread);
    thread.start();
  }

  final void stop() {
    stopping = true;
    thread.interrupt();
  }

  final boolean isStopping() {
    return stopping;
  }

  final void awaitStop() throws InterruptedException {
    thread.join();
    releaseThread.shutdownNow();
    releaseThread.awaitTermination(1, TimeUnit.MINUTES);
  }

  private void run() {
    try {
      prepare();
      while (!stopping) {
        loop.runPending();

        proceed();
      }
    } catch (RuntimeException | Error e) {
      report.storeFailed("the keeper has died, and nothing more will be stored", e);
    } finally {
      releaseThread.shutdown();
      CheckpointException cause =
          new CheckpointException("The actor system stopped before the work was stored.");
      close(cause);
      group.keeperStopped(cause);
    }
  }

  final void closed(IntervalWork work) {
    frontier.closed(work);
    report.checkpointed(work);
    if (work.stops) {
      stopWaitsIn(work.round());
    }
  }

  /** Runs held actions, now that their work is stored, and only then completes the commits. */
  final void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    if (!held.isEmpty() || !commits.isEmpty()) {
      releaseThread.execute(
          () -> {
            held.forEach(this::release);
            commits.forEach(commit -> commit.complete(null));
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

  /** Ends each turn: members may be held back or let go, by how late the line is. */
  final void reportProgress(long oldestAtRisk, long retained) {
    rightOfWay.proceed(Clock.now(), oldestAtRisk);
    report.countSetAside(unstored.setAside().size());
    report.progress(oldestAtRisk, retained, frontier.waitingFor());
    long allowed =
        Clock.nanos(group.settings().maxLag()) + Clock.nanos(group.settings().commitInterval());
    report.stalled(Clock.now() - oldestAtRisk > allowed + LATE_AFTER, "the stored line is late");
  }
}
