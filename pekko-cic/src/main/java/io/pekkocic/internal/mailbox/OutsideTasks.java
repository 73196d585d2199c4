package io.pekkocic.internal.mailbox;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/**
 * Gives a turn to the actors that other threads, such as the keeper's, have woken.
 *
 * <p>A fork-join pool takes those up only when a worker has nothing of its own to do, and members
 * can keep each other busy for ever. This is a task only because the method it needs is protected.
 */
abstract class OutsideTasks extends ForkJoinTask<Void> {
  // Those that are members take over more in their turn.
  private static final int AT_ONCE = 16;

  private OutsideTasks() {}

  /** Moves a few of them behind this thread's own tasks, if it is a worker of such a pool. */
  static void takeOver() {
    ForkJoinPool pool = getPool();
    for (int i = 0; i < AT_ONCE && pool != null && pool.hasQueuedSubmissions(); i++) {
      ForkJoinTask<?> task = pollSubmission();
      if (task != null) {
        var unused = task.fork();
      }
    }
  }
}
