package io.pekkocic.internal.store.layers;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs tasks one at a time with a pause after each, and skips those that a later one replaced. */
public final class CoalescingRunner {
  private final Executor executor;
  private final Duration pause;
  private final CountDownLatch finishing = new CountDownLatch(1);

  private @Nullable Runnable waiting;
  private CountDownLatch idle = new CountDownLatch(0);

  public CoalescingRunner(Executor executor, Duration pause) {
    this.executor = executor;
    this.pause = pause;
  }

  /** The task must not throw. */
  public void submit(Runnable task) {
    synchronized (this) {
      waiting = task;
      if (idle.getCount() > 0) {
        return;
      }
      idle = new CountDownLatch(1);
    }
    executor.execute(this::drain);
  }

  /** Ends the pauses, and waits a while for the last task. */
  public void finish(Duration limit) {
    finishing.countDown();
    CountDownLatch done;
    synchronized (this) {
      done = idle;
    }
    await(done, limit);
  }

  private void drain() {
    for (Runnable task = take(); task != null; task = take()) {
      task.run();
      await(finishing, pause);
    }
  }

  private synchronized @Nullable Runnable take() {
    Runnable task = waiting;
    waiting = null;
    if (task == null) {
      idle.countDown();
    }
    return task;
  }

  private static void await(CountDownLatch latch, Duration limit) {
    try {
      var unused = latch.await(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
