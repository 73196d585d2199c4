package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.group.IntervalWork;
import io.pekkocic.internal.group.SavedContext;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * A message that the actor will send at a given time, or once its work so far is stored. The actor
 * itself sends it then, so it is tracked like any other.
 */
final class DelayedSend extends Pending {
  static final String KIND = "send";
  static final long AFTER_COMMIT = -1;

  private final long number;
  private final ActorRef<Object> target;
  private final Object message;
  private final long dueAt;
  private volatile boolean cancelled;

  DelayedSend(long number, ActorRef<?> target, Object message, long dueAt) {
    this.number = number;
    this.target = target.unsafeUpcast();
    this.message = message;
    this.dueAt = dueAt;
  }

  static DelayedSend load(SavedContext.Item item, List<Object> values) {
    return new DelayedSend(
        item.numbers().get(1), (ActorRef<?>) values.get(0), values.get(1), item.numbers().get(2));
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    return item(KIND, "", List.of(owner.save(target), owner.save(message)), number, dueAt);
  }

  @Override
  long dueAt() {
    return dueAt;
  }

  @Override
  Long key() {
    return number;
  }

  /** For a thread that is not the actor's. Returns false if it was cancelled before. */
  boolean cancelFromOutside() {
    boolean first = !cancelled;
    cancelled = true;
    return first;
  }

  @Override
  void arm(Owner owner) {
    Due due = new Due.Quiet(this);
    IntervalWork work = owner.tracker().work();
    if (dueAt != AFTER_COMMIT) {
      if (!isScheduled()) {
        scheduled(owner.postAfter(Owner.until(dueAt), due));
      }
    } else if (work != null) {
      work.hold(() -> owner.post(due));
    }
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    send();
    return Outcome.last(null);
  }

  private void send() {
    if (!cancelled) {
      target.tell(message);
    }
  }

  /** As in plain Pekko, the message is still sent. */
  @Override
  boolean outlast(Owner owner) {
    IntervalWork work = owner.tracker().work();
    if (dueAt == AFTER_COMMIT) {
      send();
    } else if (work != null) {
      var scheduler = owner.context().getSystem().scheduler();
      work.hold(() -> scheduler.scheduleOnce(Owner.until(dueAt), this::send, Owner.SAME_THREAD));
    }
    return false;
  }

  @Override
  boolean isWithdrawn(Owner owner) {
    return cancelled;
  }
}
