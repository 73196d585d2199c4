package io.pekkocic.internal.group;

import io.pekkocic.internal.keeper.EventQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The keeper's queue of events. Waking a thread costs more than a checkpoint does, so routine
 * events wait for the next tick unless the keeper has asked to hear of each.
 */
class EventLoop implements EventQueue {
  private static final int EVENTS_PER_TURN = 50_000;

  private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread thread;
  private volatile boolean listening;

  void runOn(Thread keeper) {
    thread = keeper;
  }

  @Override
  public void post(Runnable event) {
    events.add(event);
    if (listening) {
      listening = false;
      unpark();
    }
  }

  @Override
  public void postUrgent(Runnable event) {
    events.add(event);
    unpark();
  }

  void runPending() {
    for (int i = 0; i < EVENTS_PER_TURN; i++) {
      Runnable event = events.poll();
      if (event == null) {
        return;
      }
      event.run();
    }
  }

  /** Waits for that long, or for an urgent event, or for any event if {@code listen}. */
  void await(long nanos, boolean listen) {
    listening = listen;
    if (events.isEmpty()) {
      park(nanos);
    }
    listening = false;
  }

  void park(long nanos) {
    LockSupport.parkNanos(nanos);
  }

  void unpark() {
    LockSupport.unpark(thread);
  }
}
