package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.pekko.actor.Cancellable;
import org.jspecify.annotations.Nullable;

/**
 * One thing that an actor has under way. A checkpoint in memory holds the object itself, so a
 * rollback brings it back with what could not be stored: its function, its future, its task.
 */
public abstract class Pending implements SavedContext.Attempted {
  static final int NOT_FROM_START = -1;

  /** What a pending thing comes to: a message or signal for the behavior, or null for nothing. */
  record Outcome(@Nullable Object event, boolean ends) {
    static final Outcome NOT_YET = new Outcome(null, false);

    static Outcome last(@Nullable Object event) {
      return new Outcome(event, true);
    }
  }

  /** Among those of its class that the actor's first start made, the how-manieth this was. */
  int ordinal = NOT_FROM_START;

  /** How often its event has been handed to a behavior that then failed. */
  volatile int failures;

  /** What the behavior was last handed for it, and how that failed. */
  @Nullable Object lastEvent;

  @Nullable String lastFailure;

  private SavedContext.@Nullable Item saved;
  private @Nullable Cancellable task;

  Pending() {}

  /** Tells it from the actor's others. A new one with an equal key replaces it. */
  abstract Object key();

  /** Makes it happen in its time. It may be armed already. */
  abstract void arm(Owner owner);

  /** Its event has come, with an ask's answer or a signal if there is one. */
  abstract Outcome fire(Owner owner, @Nullable Object payload);

  abstract SavedContext.Item describe(Owner owner);

  @Override
  public final int attempts() {
    return failures;
  }

  /** Returns the message that it brings, if that is known before it happens. */
  @Nullable Object message() {
    return null;
  }

  /** Keeps it from happening. */
  void disarm(Owner owner) {
    release();
  }

  /** Frees what would outlive the actor, whose context can no longer be used. */
  void release() {
    if (task != null) {
      task.cancel();
      task = null;
    }
  }

  /**
   * Names it across runs, if it stands until it is cancelled. A start that sets up such a thing for
   * the first time, as new code does, takes effect even in a recovery.
   */
  @Nullable String standingName(Owner owner) {
    return null;
  }

  /** Tells whether this, which a start has set up again, has other settings than the saved one. */
  boolean supersedes(Pending saved) {
    return false;
  }

  /** Comes once a restored behavior has started, and its objects can be found. */
  void attach(Owner owner) {}

  /** The actor is stopping itself. Returns true to stay, for an entity's next activation. */
  boolean outlast(Owner owner) {
    return false;
  }

  /** Returns when it is due, so that those that are overdue come in their order. */
  long dueAt() {
    return 0;
  }

  /** Tells whether it has ended without the actor's doing. */
  boolean isWithdrawn(Owner owner) {
    return false;
  }

  final SavedContext.Item save(Owner owner) {
    if (saved == null) {
      saved = describe(owner);
    }
    return saved;
  }

  final void changed() {
    saved = null;
  }

  /** Takes on what a stored item says of it, and that item as its saved form. */
  final Pending loadedFrom(SavedContext.Item item) {
    ordinal = item.numbers().get(0).intValue();
    failures = item.attempts();
    saved = new SavedContext.Item(item.kind(), item.name(), item.numbers(), item.values(), this);
    return this;
  }

  /** Returns an item whose first number is the ordinal. */
  final SavedContext.Item item(String kind, String name, List<SavedValue> values, long... numbers) {
    List<Long> all = new ArrayList<>(numbers.length + 1);
    all.add((long) ordinal);
    Arrays.stream(numbers).forEach(all::add);
    return new SavedContext.Item(kind, name, all, values, this);
  }

  final boolean isScheduled() {
    return task != null;
  }

  final void scheduled(@Nullable Cancellable task) {
    this.task = task;
  }
}
