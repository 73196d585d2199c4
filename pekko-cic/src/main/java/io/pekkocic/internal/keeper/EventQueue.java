package io.pekkocic.internal.keeper;

/** The keeper's queue of events, which run one at a time and in order. For any thread. */
public interface EventQueue {
  /** Adds an event that can wait for the keeper's next turn. */
  void post(Runnable event);

  /** Adds an event, and has the keeper take a turn at once. */
  void postUrgent(Runnable event);
}
