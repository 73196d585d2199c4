package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.pekko.TimersStandIn.Repeat;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A timer of {@code TimerScheduler}. One that came due while the process was down fires at once.
 */
final class Timer extends Pending {
  static final String KIND = "timer";

  private static final List<Repeat> STORED_REPEATS =
      List.of(Repeat.NEVER, Repeat.WITH_FIXED_DELAY, Repeat.AT_FIXED_RATE);

  record Key(Object value) {}

  private final Object message;
  private final Repeat repeat;
  private final Duration interval;
  private Key key;
  private long dueAt;

  // The field that holds a key which is equal only to itself.
  private String keyField = "";

  Timer(Object key, Object message, long dueAt, Repeat repeat, Duration interval) {
    this.key = new Key(key);
    this.message = message;
    this.dueAt = dueAt;
    this.repeat = repeat;
    this.interval = interval;
  }

  static Timer load(SavedContext.Item item, List<Object> values) {
    List<Long> numbers = item.numbers();
    Timer timer =
        new Timer(
            values.size() > 1 ? values.get(1) : new Object(),
            values.get(0),
            numbers.get(1),
            STORED_REPEATS.get(numbers.get(2).intValue()),
            Duration.ofNanos(numbers.get(3)));
    timer.keyField = item.name();
    return timer;
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    Object own = key.value();
    if (keyField.isEmpty() && !hasEquals(own)) {
      keyField = Objects.requireNonNullElse(owner.anatomy().get().nameOf(own), "");
    }
    List<SavedValue> values =
        keyField.isEmpty() && own.getClass() != Object.class
            ? List.of(owner.save(message), owner.save(own))
            : List.of(owner.save(message));
    return item(KIND, keyField, values, dueAt, STORED_REPEATS.indexOf(repeat), interval.toNanos());
  }

  static boolean hasEquals(Object value) {
    try {
      return value.getClass().getMethod("equals", Object.class).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every class has equals", e);
    }
  }

  /**
   * A key that equals only itself is a new object in each start, which the first one's timer takes.
   */
  void lendKeyTo(Pending saved) {
    if (saved instanceof Timer first
        && first.ordinal == ordinal
        && first.message.getClass() == message.getClass()
        && !hasEquals(key.value())
        && !hasEquals(first.key.value())) {
      first.key = key;
    }
  }

  @Override
  void attach(Owner owner) {
    Object constant = keyField.isEmpty() ? null : owner.anatomy().get().constantNamed(keyField);
    if (constant != null) {
      key = new Key(constant);
    }
  }

  @Override
  long dueAt() {
    return dueAt;
  }

  @Override
  Object message() {
    return message;
  }

  @Override
  Object key() {
    return key;
  }

  @Override
  void arm(Owner owner) {
    if (isScheduled()) {
      return;
    }
    Due due = Due.delivering(this, message);
    Runnable post = () -> owner.post(due);
    Duration first = Owner.until(dueAt);
    var scheduler = owner.context().getSystem().scheduler();
    scheduled(
        switch (repeat) {
          case NEVER -> owner.postAfter(first, due);
          case WITH_FIXED_DELAY ->
              scheduler.scheduleWithFixedDelay(first, interval, post, Owner.SAME_THREAD);
          case AT_FIXED_RATE ->
              scheduler.scheduleAtFixedRate(first, interval, post, Owner.SAME_THREAD);
        });
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    if (repeat != Repeat.NEVER) {
      dueAt = Owner.after(interval);
      changed();
    }
    return new Outcome(message, repeat == Repeat.NEVER);
  }

  @Override
  @Nullable String standingName(Owner owner) {
    if (repeat == Repeat.NEVER) {
      return null;
    }
    Object own = key.value();
    boolean readable =
        own instanceof String
            || own instanceof Enum
            || own instanceof Number
            || own instanceof Record;
    return KIND + " " + message.getClass().getName() + (readable ? " " + own : "");
  }

  @Override
  boolean supersedes(Pending saved) {
    return saved instanceof Timer old
        && repeat != Repeat.NEVER
        && (old.repeat != repeat || !old.interval.equals(interval));
  }

  @Override
  boolean outlast(Owner owner) {
    return true;
  }
}
