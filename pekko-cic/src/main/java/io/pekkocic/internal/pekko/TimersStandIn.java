package io.pekkocic.internal.pekko;

import java.time.Duration;
import org.apache.pekko.actor.typed.internal.TimerSchedulerCrossDslSupport;
import scala.concurrent.duration.FiniteDuration;
import scala.jdk.javaapi.DurationConverters;

/**
 * The timers of a {@link ContextStandIn}. It reduces Pekko's many ways to start one to a single.
 */
public abstract class TimersStandIn<T> implements TimerSchedulerCrossDslSupport<T> {
  /** How a timer repeats. */
  public enum Repeat {
    NEVER,
    WITH_FIXED_DELAY,
    AT_FIXED_RATE
  }

  protected abstract void start(
      Object key, T message, Duration first, Repeat repeat, Duration interval);

  private void start(
      Object key, T message, FiniteDuration first, Repeat repeat, FiniteDuration interval) {
    start(
        key,
        message,
        DurationConverters.toJava(first),
        repeat,
        DurationConverters.toJava(interval));
  }

  @Override
  public final void startSingleTimer(Object key, T message, FiniteDuration delay) {
    start(key, message, delay, Repeat.NEVER, delay);
  }

  @Override
  public final void startTimerWithFixedDelay(Object key, T message, FiniteDuration delay) {
    start(key, message, delay, Repeat.WITH_FIXED_DELAY, delay);
  }

  @Override
  public final void startTimerWithFixedDelay(
      Object key, T message, FiniteDuration first, FiniteDuration delay) {
    start(key, message, first, Repeat.WITH_FIXED_DELAY, delay);
  }

  @Override
  public final void startTimerAtFixedRate(Object key, T message, FiniteDuration interval) {
    start(key, message, interval, Repeat.AT_FIXED_RATE, interval);
  }

  @Override
  public final void startTimerAtFixedRate(
      Object key, T message, FiniteDuration first, FiniteDuration interval) {
    start(key, message, first, Repeat.AT_FIXED_RATE, interval);
  }

  @Override
  @SuppressWarnings("deprecation") // Still offered to users.
  public final void startPeriodicTimer(Object key, T message, FiniteDuration interval) {
    startTimerAtFixedRate(key, message, interval);
  }
}
