package io.pekkocic.examples.philosophers;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/**
 * Thinks, takes two forks, eats, and starts over until fed.
 *
 * <p>Each behavior function says what to save and starts its own timer. Messages are sent on the
 * way from one to the next, so that resuming in a behavior sends nothing twice.
 */
final class Philosopher {
  private static final Duration A_WHILE = Duration.ofMillis(10);

  sealed interface Command {}

  private record TimeIsUp() implements Command {}

  private record GotFork(int uses) implements Command {}

  /** A place at the table, with its forks in the order in which to take them. */
  record Seat(String name, List<ActorRef<Fork.Command>> forks, int meals, ActorRef<String> host) {}

  private record State(int eaten, boolean hungry, List<Integer> inHand) {}

  private final Member<State> member;
  private final Seat seat;
  private final TimerScheduler<Command> timers;
  private final ActorRef<Fork.Granted> forkAdapter;

  private Philosopher(
      ActorContext<Command> context,
      Member<State> member,
      TimerScheduler<Command> timers,
      Seat seat) {
    this.member = member;
    this.seat = seat;
    this.timers = timers;
    forkAdapter = context.messageAdapter(Fork.Granted.class, fork -> new GotFork(fork.uses()));
  }

  static Behavior<Command> create(Seat seat) {
    return Checkpointed.member(seat.name(), State.class, member -> start(member, seat));
  }

  private static Behavior<Command> start(Member<State> member, Seat seat) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> new Philosopher(context, member, timers, seat).resume()));
  }

  private Behavior<Command> resume() {
    State state = member.restored().orElse(new State(0, false, List.of()));
    return state.hungry() ? hungry(state.eaten(), state.inHand()) : thinking(state.eaten());
  }

  private Behavior<Command> thinking(int eaten) {
    member.saves(() -> new State(eaten, false, List.of()));
    if (eaten == seat.meals()) {
      member.tellAfterCommit(seat.host(), seat.name());
      return Behaviors.empty();
    }
    return afterAWhile(() -> reachForFork(eaten, List.of()));
  }

  private Behavior<Command> hungry(int eaten, List<Integer> inHand) {
    member.saves(() -> new State(eaten, true, inHand));
    if (hasAllForks(inHand)) {
      return afterAWhile(() -> finishMeal(eaten, inHand));
    }
    return Behaviors.receive(Command.class)
        .onMessage(GotFork.class, fork -> reachForFork(eaten, with(inHand, fork.uses())))
        .build();
  }

  private Behavior<Command> reachForFork(int eaten, List<Integer> inHand) {
    if (!hasAllForks(inHand)) {
      seat.forks().get(inHand.size()).tell(new Fork.Take(forkAdapter));
    }
    return hungry(eaten, inHand);
  }

  private Behavior<Command> finishMeal(int eaten, List<Integer> inHand) {
    for (int i = 0; i < inHand.size(); i++) {
      seat.forks().get(i).tell(new Fork.PutDown(inHand.get(i) + 1));
    }
    return thinking(eaten + 1);
  }

  private Behavior<Command> afterAWhile(Supplier<Behavior<Command>> next) {
    timers.startSingleTimer(new TimeIsUp(), A_WHILE);
    return Behaviors.receive(Command.class).onMessage(TimeIsUp.class, up -> next.get()).build();
  }

  private boolean hasAllForks(List<Integer> inHand) {
    return inHand.size() == seat.forks().size();
  }

  private static List<Integer> with(List<Integer> inHand, int uses) {
    return Stream.concat(inHand.stream(), Stream.of(uses)).toList();
  }
}
