package io.pekkocic.internal.pekko;

import io.pekkocic.internal.pekko.SchedulerStandIn.Timing;
import io.pekkocic.internal.pekko.TimersStandIn.Repeat;
import java.lang.reflect.Field;
import java.util.Map;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.TimerSchedulerImpl;
import org.apache.pekko.actor.Timers;
import org.jspecify.annotations.Nullable;
import scala.concurrent.duration.FiniteDuration;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.DurationConverters;

/**
 * The timers of a classic actor, with Pekko's many ways to start one reduced to a single.
 *
 * <p>An actor makes its own timers before the user's constructor runs, so this takes their place
 * only afterwards, along with what that constructor has started.
 */
public abstract class ClassicTimersStandIn extends TimerSchedulerImpl {
  private static final Field RUNNING = runningTimers();

  protected ClassicTimersStandIn(ActorContext context) {
    super(context);
  }

  private static Field runningTimers() {
    try {
      Field field = TimerSchedulerImpl.class.getDeclaredField("timers");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("pekko-cic does not support this version of Pekko: " + e, e);
    }
  }

  /** Returns the timer's key, if this is what Pekko's own timers give to the scheduler. */
  public static @Nullable Object keyOf(Object scheduled) {
    return scheduled instanceof TimerSchedulerImpl.TimerMsg timer ? timer.key() : null;
  }

  protected abstract void start(Object key, Object message, Timing timing);

  /**
   * Becomes the timers of a constructed actor, and returns those that it had.
   *
   * @param timings what its constructor gave the scheduler for each key
   */
  public final Object replaceIn(Timers actor, Map<Object, Timing> timings) {
    TimerSchedulerImpl own = actor.org$apache$pekko$actor$Timers$$_timers();
    Map<?, ?> running;
    try {
      running = CollectionConverters.asJava((scala.collection.Map<?, ?>) RUNNING.get(own));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(RUNNING + " was made accessible", e);
    }
    timings.forEach(
        (key, timing) -> {
          if (running.get(key) instanceof TimerSchedulerImpl.Timer timer) {
            start(key, timer.msg(), timing);
          }
        });
    actor.org$apache$pekko$actor$Timers$_setter_$org$apache$pekko$actor$Timers$$_timers_$eq(this);
    return own;
  }

  private void start(
      Object key, Object message, FiniteDuration first, Repeat repeat, FiniteDuration interval) {
    start(
        key,
        message,
        new Timing(DurationConverters.toJava(first), repeat, DurationConverters.toJava(interval)));
  }

  @Override
  public final void startSingleTimer(Object key, Object message, FiniteDuration delay) {
    start(key, message, delay, Repeat.NEVER, delay);
  }

  @Override
  public final void startTimerWithFixedDelay(Object key, Object message, FiniteDuration delay) {
    start(key, message, delay, Repeat.WITH_FIXED_DELAY, delay);
  }

  @Override
  public final void startTimerWithFixedDelay(
      Object key, Object message, FiniteDuration first, FiniteDuration delay) {
    start(key, message, first, Repeat.WITH_FIXED_DELAY, delay);
  }

  @Override
  public final void startTimerAtFixedRate(Object key, Object message, FiniteDuration interval) {
    start(key, message, interval, Repeat.AT_FIXED_RATE, interval);
  }

  @Override
  public final void startTimerAtFixedRate(
      Object key, Object message, FiniteDuration first, FiniteDuration interval) {
    start(key, message, first, Repeat.AT_FIXED_RATE, interval);
  }
}
