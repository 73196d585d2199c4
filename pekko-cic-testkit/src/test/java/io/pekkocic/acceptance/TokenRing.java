package io.pekkocic.acceptance;

import io.pekkocic.Checkpointed;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Members that pass tokens at random. Each counts what it receives and checks that each sender's
 * messages come once and in order, so any loss, repeat or reordering shows.
 */
final class TokenRing {
  sealed interface Command {}

  record Start(List<ActorRef<Command>> peers, int hops) implements Command {}

  record Token(int from, long number, long seed, int hopsLeft) implements Command {}

  record Report(ActorRef<Tally> replyTo) implements Command {}

  record Tally(long received, long outOfOrder) {}

  static final class State {
    List<ActorRef<Command>> peers = List.of();
    long[] sentTo = {};
    long[] receivedFrom = {};
    long received;
    long outOfOrder;
  }

  private TokenRing() {}

  /** Returns a member. {@code midway} runs half-way through each token, and may throw. */
  static Behavior<Command> member(
      int me, int size, UnaryOperator<Behavior<Command>> inside, Runnable midway) {
    return Checkpointed.member(
        "node-" + me,
        State.class,
        member ->
            inside.apply(
                Behaviors.setup(
                    context -> {
                      State state = member.restored().orElseGet(() -> fresh(size));
                      member.saves(() -> state);
                      return Behaviors.receiveMessage(
                          command -> handle(me, state, command, midway));
                    })));
  }

  private static State fresh(int size) {
    State state = new State();
    state.sentTo = new long[size];
    state.receivedFrom = new long[size];
    return state;
  }

  private static Behavior<Command> handle(int me, State state, Command command, Runnable midway) {
    if (command instanceof Start start) {
      state.peers = start.peers();
      pass(me, state, me, start.hops());
    } else if (command instanceof Token token) {
      state.outOfOrder += ++state.receivedFrom[token.from()] == token.number() ? 0 : 1;
      pass(me, state, token.seed(), token.hopsLeft());
      midway.run();
      state.received++;
    } else if (command instanceof Report report) {
      report.replyTo().tell(new Tally(state.received, state.outOfOrder));
    }
    return Behaviors.same();
  }

  private static void pass(int me, State state, long seed, int hops) {
    if (hops > 0) {
      SplittableRandom random = new SplittableRandom(seed);
      int to = random.nextInt(state.peers.size());
      state.peers.get(to).tell(new Token(me, ++state.sentTo[to], random.nextLong(), hops - 1));
    }
  }

  /** Starts one token of {@code hops} hops at each member. */
  static void start(List<ActorRef<Command>> members, int hops) {
    // Every member knows its peers before any token can reach it.
    members.forEach(member -> member.tell(new Start(members, 0)));
    members.forEach(member -> member.tell(new Start(members, hops)));
  }

  static Tally total(List<ActorRef<Command>> members, TestProbe<Tally> probe) {
    List<Tally> tallies = new ArrayList<>();
    for (ActorRef<Command> member : members) {
      member.tell(new Report(probe.ref()));
      tallies.add(probe.receiveMessage());
    }
    return new Tally(
        tallies.stream().mapToLong(Tally::received).sum(),
        tallies.stream().mapToLong(Tally::outOfOrder).sum());
  }
}
