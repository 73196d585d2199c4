package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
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
  private final @Nullable ActorRef<?> classicSender;
  private final Duration interval;
  private long dueAt;
  private volatile boolean cancelled;

  /** An interval of zero is for a message that is sent once. */
  DelayedSend(
      long number,
      ActorRef<?> target,
      Object message,
      @Nullable ActorRef<?> classicSender,
      long dueAt,
      Duration interval) {
    this.classicSender = classicSender;
    this.interval = interval;
    this.number = number;
    this.target = target.unsafeUpcast();
    this.message = message;
    this.dueAt = dueAt;
  }

  static DelayedSend load(SavedContext.Item item, List<Object> values) {
    List<Long> numbers = item.numbers();
    return new DelayedSend(
        numbers.get(1),
        (ActorRef<?>) values.get(0),
        values.get(1),
        values.size() > 2 ? (ActorRef<?>) values.get(2) : null,
        numbers.get(2),
        Duration.ofNanos(numbers.get(3)));
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    List<SavedValue> values =
        Stream.of(target, message, classicSender)
            .filter(Objects::nonNull)
            .map(owner::save)
            .toList();
    return item(KIND, "", values, number, dueAt, interval.toNanos());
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
    if (interval.isZero() || cancelled) {
      return Outcome.last(null);
    }
    dueAt = Owner.after(interval);
    changed();
    release();
    arm(owner);
    return Outcome.NOT_YET;
  }

  private void send() {
    if (cancelled) {
      return;
    }
    if (classicSender == null) {
      target.tell(message);
    } else {
      Adapter.toClassic(target).tell(message, Adapter.toClassic(classicSender));
    }
  }

  /** As in plain Pekko, the message is still sent, but no longer again and again. */
  @Override
  boolean outlast(Owner owner) {
    IntervalWork work = owner.tracker().work();
    if (dueAt == AFTER_COMMIT) {
      send();
    } else if (work != null && interval.isZero()) {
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
