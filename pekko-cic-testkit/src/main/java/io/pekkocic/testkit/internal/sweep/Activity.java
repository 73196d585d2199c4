package io.pekkocic.testkit.internal.sweep;

import java.util.concurrent.TimeUnit;

/** Counts the tasks of one actor system, to tell when it has come to rest. */
final class Activity {
  private long begun;
  private long ended;

  synchronized void begin() {
    begun++;
  }

  synchronized void end() {
    if (++ended == begun) {
      notifyAll();
    }
  }

  synchronized long begun() {
    return begun;
  }

  /** Waits until no task is left, and returns false if the deadline comes first. */
  synchronized boolean awaitRest(long deadlineNanos) throws InterruptedException {
    while (ended != begun) {
      long left = deadlineNanos - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }
}
