package io.pekkocic.internal.pekko;

import io.pekkocic.internal.pekko.TimersStandIn.Repeat;
import java.time.Duration;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.Scheduler;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.concurrent.duration.FiniteDuration;
import scala.jdk.javaapi.DurationConverters;

/** A scheduler that sees the messages which it is given, and leaves other tasks to the real one. */
public abstract class SchedulerStandIn implements Scheduler {
  private final Scheduler real;

  /** When a message is sent. One that is not repeated has an interval of zero. */
  public record Timing(Duration first, Repeat repeat, Duration interval) {}

  protected SchedulerStandIn(Scheduler real) {
    this.real = real;
  }

  /** Returns null to leave the message to the real scheduler. */
  protected abstract @Nullable Cancellable onSchedule(
      Timing timing, ActorRef receiver, Object message, @Nullable ActorRef sender);

  private @Nullable Cancellable offer(
      FiniteDuration first,
      Repeat repeat,
      FiniteDuration interval,
      ActorRef receiver,
      Object message,
      ActorRef sender) {
    Timing timing =
        new Timing(DurationConverters.toJava(first), repeat, DurationConverters.toJava(interval));
    // Pekko has its own words for an interval that is too short.
    return repeat != Repeat.NEVER && interval.length() <= 0
        ? null
        : onSchedule(timing, receiver, message, sender);
  }

  @Override
  public final Cancellable scheduleOnce(
      FiniteDuration delay,
      ActorRef receiver,
      Object message,
      ExecutionContext executor,
      ActorRef sender) {
    Cancellable taken =
        offer(delay, Repeat.NEVER, FiniteDuration.Zero(), receiver, message, sender);
    return taken != null ? taken : real.scheduleOnce(delay, receiver, message, executor, sender);
  }

  @Override
  public final Cancellable scheduleWithFixedDelay(
      FiniteDuration first,
      FiniteDuration delay,
      ActorRef receiver,
      Object message,
      ExecutionContext executor,
      ActorRef sender) {
    Cancellable taken = offer(first, Repeat.WITH_FIXED_DELAY, delay, receiver, message, sender);
    return taken != null
        ? taken
        : real.scheduleWithFixedDelay(first, delay, receiver, message, executor, sender);
  }

  @Override
  public final Cancellable scheduleAtFixedRate(
      FiniteDuration first,
      FiniteDuration interval,
      ActorRef receiver,
      Object message,
      ExecutionContext executor,
      ActorRef sender) {
    Cancellable taken = offer(first, Repeat.AT_FIXED_RATE, interval, receiver, message, sender);
    return taken != null
        ? taken
        : real.scheduleAtFixedRate(first, interval, receiver, message, executor, sender);
  }

  @Override
  @SuppressWarnings("deprecation") // Still offered to users.
  public final Cancellable schedule(
      FiniteDuration first,
      FiniteDuration interval,
      ActorRef receiver,
      Object message,
      ExecutionContext executor,
      ActorRef sender) {
    return scheduleAtFixedRate(first, interval, receiver, message, executor, sender);
  }

  @Override
  @SuppressWarnings("deprecation") // Every scheduler must have it.
  public final Cancellable schedule(
      FiniteDuration first, FiniteDuration interval, Runnable task, ExecutionContext executor) {
    return real.schedule(first, interval, task, executor);
  }

  @Override
  public final Cancellable scheduleWithFixedDelay(
      FiniteDuration first, FiniteDuration delay, Runnable task, ExecutionContext executor) {
    return real.scheduleWithFixedDelay(first, delay, task, executor);
  }

  @Override
  public final Cancellable scheduleOnce(
      FiniteDuration delay, Runnable task, ExecutionContext executor) {
    return real.scheduleOnce(delay, task, executor);
  }

  @Override
  public final double maxFrequency() {
    return real.maxFrequency();
  }
}
