package io.pekkocic.testkit.internal.sweep;

import com.typesafe.config.Config;
import io.pekkocic.internal.mailbox.RetrySchedule;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.LightArrayRevolverScheduler;
import org.apache.pekko.event.LoggingAdapter;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.concurrent.duration.FiniteDuration;

/**
 * Pekko's scheduler, but for what members schedule: that waits until the run fires it, on a clock
 * of its own.
 */
final class HoldingScheduler extends LightArrayRevolverScheduler {
  private final Activity activity = new Activity();
  private final List<Held> held = new ArrayList<>();
  private volatile @Nullable Turns turns;
  private long now;

  /** A task that waits to be fired. */
  final class Held implements Cancellable {
    private final Alarm alarm;
    private final Runnable task;
    private final long period;
    private long dueAt;
    private volatile boolean cancelled;

    private Held(Alarm alarm, Runnable task, long dueAt, long period) {
      this.alarm = alarm;
      this.task = task;
      this.dueAt = dueAt;
      this.period = period;
    }

    Alarm alarm() {
      return alarm;
    }

    @Override
    public boolean cancel() {
      boolean wasHeld = release(this);
      if (wasHeld) {
        cancelled = true;
      }
      return wasHeld;
    }

    @Override
    public boolean isCancelled() {
      return cancelled;
    }
  }

  HoldingScheduler(Config config, LoggingAdapter log, ThreadFactory threads) {
    super(config, log, threads);
  }

  Activity activity() {
    return activity;
  }

  void holdTasksOf(Turns members) {
    turns = members;
  }

  @Override
  public Cancellable scheduleOnce(FiniteDuration delay, Runnable task, ExecutionContext executor) {
    Object content = Delivery.of(task).content();
    if (task.getClass().getNestHost() == RetrySchedule.class
        || (content != null && PekkoInternals.isEndOfBackoff(content))) {
      return scheduleAsWork(delay, task, executor);
    }
    Held kept = hold(task, executor, delay, 0);
    return kept != null ? kept : super.scheduleOnce(delay, task, executor);
  }

  /** The member cannot go on before this task has run, so the system is not at rest. */
  private Cancellable scheduleAsWork(
      FiniteDuration delay, Runnable task, ExecutionContext executor) {
    activity.begin();
    Runnable counted =
        () -> {
          try {
            task.run();
          } finally {
            activity.end();
          }
        };
    return super.scheduleOnce(delay, counted, executor);
  }

  @Override
  public Cancellable scheduleWithFixedDelay(
      FiniteDuration first, FiniteDuration delay, Runnable task, ExecutionContext executor) {
    Held kept = hold(task, executor, first, delay.toNanos());
    return kept != null ? kept : super.scheduleWithFixedDelay(first, delay, task, executor);
  }

  @Override
  @SuppressWarnings("deprecation") // Every way to schedule at a fixed rate ends here.
  public Cancellable schedule(
      FiniteDuration first, FiniteDuration interval, Runnable task, ExecutionContext executor) {
    Held kept = hold(task, executor, first, interval.toNanos());
    return kept != null ? kept : super.schedule(first, interval, task, executor);
  }

  private @Nullable Held hold(
      Runnable task, ExecutionContext executor, FiniteDuration delay, long period) {
    Turns members = turns;
    Delivery delivery = Delivery.of(task);
    String member = members == null ? null : members.ownerOf(delivery);
    if (member == null) {
      return null;
    }
    Alarm alarm = new Alarm(member, Values.ofTimer(delivery.content()));
    synchronized (this) {
      Held kept = new Held(alarm, () -> executor.execute(task), now + delay.toNanos(), period);
      held.add(kept);
      return kept;
    }
  }

  private synchronized boolean release(Held task) {
    return held.remove(task);
  }

  /** Returns the waiting tasks, the earliest first. */
  synchronized List<Held> waiting() {
    return held.stream().sorted(Comparator.comparingLong(task -> task.dueAt)).toList();
  }

  synchronized long now() {
    return now;
  }

  /** Moves the clock to the first task that is due by {@code end}, or else there. */
  synchronized @Nullable Held advanceTowards(long end) {
    Held first = waiting().stream().filter(task -> task.dueAt <= end).findFirst().orElse(null);
    now = first == null ? end : Math.max(now, first.dueAt);
    return first;
  }

  void fire(Held task) {
    synchronized (this) {
      task.dueAt += task.period;
      if (task.period == 0) {
        held.remove(task);
      }
    }
    task.task.run();
  }
}
