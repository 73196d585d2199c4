package io.pekkocic.acceptance.actor;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.LightArrayRevolverScheduler;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.event.LoggingAdapter;
import scala.concurrent.ExecutionContext;
import scala.concurrent.duration.FiniteDuration;

/** A scheduler on which waits of ten minutes or more end only when the test says so. */
public final class LongWaits extends LightArrayRevolverScheduler {
  public static final String CONFIG =
      "pekko.scheduler.implementation = " + LongWaits.class.getName();
  public static final Duration AN_HOUR = Duration.ofHours(1);

  private final Set<Wait> waits = ConcurrentHashMap.newKeySet();

  public LongWaits(Config config, LoggingAdapter log, ThreadFactory threads) {
    super(config, log, threads);
  }

  public static LongWaits of(ActorSystem<?> system) {
    return (LongWaits) system.classicSystem().scheduler();
  }

  /** Ends the present waits, earliest first. Periodic ones then wait again. */
  public void pass() {
    waits.stream().sorted(Comparator.comparing(wait -> wait.delay)).toList().forEach(Wait::end);
  }

  /** Returns the present waits, in whole minutes. */
  public List<Long> minutes() {
    return waits.stream().map(wait -> (wait.delay.toSeconds() + 59) / 60).sorted().toList();
  }

  @Override
  public Cancellable scheduleOnce(FiniteDuration delay, Runnable task, ExecutionContext executor) {
    return isLong(delay) ? new Wait(delay, task, false) : super.scheduleOnce(delay, task, executor);
  }

  @Override
  public Cancellable schedule(
      FiniteDuration first, FiniteDuration interval, Runnable task, ExecutionContext executor) {
    return isLong(first)
        ? new Wait(first, task, true)
        : super.schedule(first, interval, task, executor);
  }

  private static boolean isLong(FiniteDuration delay) {
    return delay.toMinutes() >= 10;
  }

  private final class Wait implements Cancellable {
    final FiniteDuration delay;
    private final Runnable task;
    private final boolean repeats;

    Wait(FiniteDuration delay, Runnable task, boolean repeats) {
      this.delay = delay;
      this.task = task;
      this.repeats = repeats;
      waits.add(this);
    }

    void end() {
      if (repeats || waits.remove(this)) {
        task.run();
      }
    }

    @Override
    public boolean cancel() {
      return waits.remove(this);
    }

    @Override
    public boolean isCancelled() {
      return !waits.contains(this);
    }
  }
}
