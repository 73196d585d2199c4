package io.pekkocic.examples.workers;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Starts a job at each tick, and adds up the results. It asks again when an ask fails. */
final class FrontEnd extends AbstractBehavior<FrontEnd.Command> {
  private static final Duration TICK = Duration.ofMillis(10);
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  sealed interface Command {}

  record GetReport(ActorRef<Report> replyTo) implements Command {}

  private record Tick() implements Command {}

  private record Succeeded(long square) implements Command {}

  private record Failed(long number) implements Command {}

  /** At the end, the sum is that of the squares from 1 to the number of jobs. */
  record Report(boolean done, int results, long sum) {}

  private final TimerScheduler<Command> timers;
  private final ActorRef<Worker.Command> workers;
  private final int jobs;
  @Saved private int started;
  @Saved private int results;
  @Saved private long sum;

  static Behavior<Command> create(ActorRef<Worker.Command> workers, int jobs) {
    return Checkpointed.actor(
        Behaviors.setup(
            context ->
                Behaviors.withTimers(timers -> new FrontEnd(context, timers, workers, jobs))));
  }

  private FrontEnd(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      ActorRef<Worker.Command> workers,
      int jobs) {
    super(context);
    this.timers = timers;
    this.workers = workers;
    this.jobs = jobs;
    timers.startTimerWithFixedDelay(new Tick(), TICK);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Tick.class, tick -> onTick())
        .onMessage(Succeeded.class, this::onSucceeded)
        .onMessage(Failed.class, failed -> ask(failed.number()))
        .onMessage(GetReport.class, this::onGetReport)
        .build();
  }

  private Behavior<Command> onTick() {
    if (++started == jobs) {
      timers.cancelAll();
    }
    return ask(started);
  }

  private Behavior<Command> ask(long number) {
    getContext()
        .ask(
            Long.class,
            workers,
            TIMEOUT,
            replyTo -> new Worker.Square(number, replyTo),
            (square, failure) -> failure == null ? new Succeeded(square) : new Failed(number));
    return this;
  }

  private Behavior<Command> onSucceeded(Succeeded job) {
    results++;
    sum += job.square();
    return this;
  }

  private Behavior<Command> onGetReport(GetReport get) {
    get.replyTo().tell(new Report(results >= jobs, results, sum));
    return this;
  }
}
