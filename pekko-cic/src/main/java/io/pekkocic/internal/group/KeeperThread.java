package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.keeper.Keeper;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a keeper on a thread of its own, and held replies on another. */
final class KeeperThread {
  /** What the keeper's thread does first and last. */
  interface Setup {
    default void beforeFirstEvent(BooleanSupplier stopping) {}

    default void afterLastTurn() {}

    /** The keeper has thrown, and takes no more turns. */
    default void died() {}
  }

  private final EventLoop loop;
  private final GroupMonitor report;
  private final ExecutorService replies =
      Executors.newSingleThreadExecutor(task -> daemon("replies", task));
  private volatile @Nullable Thread thread;
  private volatile boolean stopping;

  KeeperThread(EventLoop loop, GroupMonitor report) {
    this.loop = loop;
    this.report = report;
  }

  static Thread daemon(String job, Runnable task) {
    Thread thread = new Thread(task, "pekko-cic-" + job);
    thread.setDaemon(true);
    return thread;
  }

  void start(Keeper keeper, Setup setup, Consumer<CheckpointException> onStopped) {
    Thread started = daemon("keeper", () -> run(keeper, setup, onStopped));
    thread = started;
    loop.runOn(started);
    started.start();
  }

  private void run(Keeper keeper, Setup setup, Consumer<CheckpointException> onStopped) {
    try {
      setup.beforeFirstEvent(() -> stopping);
      while (!stopping) {
        loop.runPending();
        Keeper.Rest rest = keeper.takeTurn();
        loop.await(rest.nanos(), rest.alert());
      }
    } catch (RuntimeException | Error e) {
      report.storeFailed("the keeper has died, and nothing more will be stored", e);
      setup.died();
    } finally {
      replies.shutdown();
      CheckpointException cause =
          new CheckpointException("The actor system stopped before the work was stored.");
      setup.afterLastTurn();
      keeper.close(cause);
      onStopped.accept(cause);
    }
  }

  void stop() {
    stopping = true;
    Thread running = thread;
    if (running != null) {
      running.interrupt();
    }
  }

  void awaitStop() throws InterruptedException {
    Objects.requireNonNull(thread).join();
    replies.shutdownNow();
    replies.awaitTermination(1, TimeUnit.MINUTES);
  }

  void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    if (!held.isEmpty() || !commits.isEmpty()) {
      replies.execute(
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
}
