package io.pekkocic.examples.philosophers;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.ReceiveBuilder;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Thinks, takes one fork and then another, and eats. After the last meal it stops. */
final class Philosopher extends AbstractBehavior<Philosopher.Command> {
  private static final Duration THINKING_TIME = Duration.ofMillis(10);
  private static final Duration EATING_TIME = Duration.ofMillis(10);

  sealed interface Command {}

  private record GotFork(int uses) implements Command {}

  private enum Timer implements Command {
    HUNGRY,
    FULL
  }

  /** A place at the table, with its forks in the order in which to take them. */
  record Seat(
      ActorRef<Fork.Command> first,
      ActorRef<Fork.Command> second,
      ActorRef<Table.Command> table,
      int meals) {}

  private enum Phase {
    THINKING,
    WAITING_FOR_FIRST,
    WAITING_FOR_SECOND,
    EATING
  }

  private final TimerScheduler<Command> timers;
  private final ActorRef<Fork.Taken> forkAdapter;
  private final Seat seat;
  @Saved private Phase phase = Phase.THINKING;
  @Saved private int eaten;
  @Saved private int usesOfFirst;
  @Saved private int usesOfSecond;

  static Behavior<Command> create(Seat seat) {
    return Checkpointed.actor(
        Behaviors.setup(
            context -> Behaviors.withTimers(timers -> new Philosopher(context, timers, seat))));
  }

  private Philosopher(ActorContext<Command> context, TimerScheduler<Command> timers, Seat seat) {
    super(context);
    this.timers = timers;
    this.seat = seat;
    forkAdapter = context.messageAdapter(Fork.Taken.class, taken -> new GotFork(taken.uses()));
    timers.startSingleTimer(Timer.HUNGRY, THINKING_TIME);
  }

  @Override
  public Receive<Command> createReceive() {
    ReceiveBuilder<Command> expected =
        switch (phase) {
          case THINKING -> newReceiveBuilder().onMessageEquals(Timer.HUNGRY, this::takeFirst);
          case WAITING_FOR_FIRST -> newReceiveBuilder().onMessage(GotFork.class, this::takeSecond);
          case WAITING_FOR_SECOND -> newReceiveBuilder().onMessage(GotFork.class, this::eat);
          case EATING -> newReceiveBuilder().onMessageEquals(Timer.FULL, this::putDownForks);
        };
    return expected.onAnyMessage(this::complain).build();
  }

  private Behavior<Command> takeFirst() {
    seat.first().tell(new Fork.Take(forkAdapter));
    return become(Phase.WAITING_FOR_FIRST);
  }

  private Behavior<Command> takeSecond(GotFork first) {
    usesOfFirst = first.uses();
    seat.second().tell(new Fork.Take(forkAdapter));
    return become(Phase.WAITING_FOR_SECOND);
  }

  private Behavior<Command> eat(GotFork second) {
    usesOfSecond = second.uses();
    timers.startSingleTimer(Timer.FULL, EATING_TIME);
    return become(Phase.EATING);
  }

  private Behavior<Command> putDownForks() {
    seat.first().tell(new Fork.PutDown(usesOfFirst + 1));
    seat.second().tell(new Fork.PutDown(usesOfSecond + 1));
    seat.table().tell(Table.News.ATE);
    if (++eaten == seat.meals()) {
      return Behaviors.stopped();
    }
    timers.startSingleTimer(Timer.HUNGRY, THINKING_TIME);
    return become(Phase.THINKING);
  }

  private Behavior<Command> complain(Command message) {
    getContext().getLog().warn("Did not expect {} while {}", message, phase);
    seat.table().tell(Table.News.SURPRISED);
    return Behaviors.same();
  }

  private Behavior<Command> become(Phase next) {
    phase = next;
    return createReceive();
  }
}
