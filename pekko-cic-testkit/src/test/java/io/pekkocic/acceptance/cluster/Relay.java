package io.pekkocic.acceptance.cluster;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.cluster.TestCluster.Remote;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.apache.pekko.japi.function.Function;

/**
 * Entities that pass tokens at random by {@code EntityRef}, and acknowledge each to the sender's
 * message adapter. They count both, and check each sender's order.
 */
final class Relay {
  static final int SIZE = 12;
  static final EntityTypeKey<Command> TYPE = EntityTypeKey.create(Command.class, "relay");

  /** Where a test watches the relay, and disturbs it. */
  interface Hooks {
    void started(int id, ActorSystem<?> node);

    /** Runs half-way through each token, and may throw. */
    void midway();

    /** Runs once a token's last hop is stored. */
    void tokenEnded();
  }

  sealed interface Command {}

  record Start(int hops, ActorRef<Tally> stored) implements Command, Remote {}

  record Report(ActorRef<Tally> replyTo) implements Command, Remote {}

  record Token(int from, long number, long seed, int hopsLeft, ActorRef<Ack> ackTo)
      implements Command {}

  record Ack() {}

  private record Acked() implements Command {}

  record Tally(long tokens, long acks, long outOfOrder) implements Remote {
    Tally plus(Tally other) {
      return new Tally(tokens + other.tokens, acks + other.acks, outOfOrder + other.outOfOrder);
    }
  }

  static final class State {
    boolean started;
    Map<Integer, Long> sentTo = new HashMap<>();
    Map<Integer, Long> receivedFrom = new HashMap<>();
    long tokens;
    long acks;
    long outOfOrder;
  }

  private final int me;
  private final Member<State> member;
  private final State state;
  private final ClusterSharding sharding;
  private final ActorRef<Ack> acks;
  private final Hooks hooks;

  private Relay(ActorContext<Command> context, Member<State> member, Hooks hooks) {
    this.me = Integer.parseInt(member.id());
    this.member = member;
    this.hooks = hooks;
    state = member.restored().orElseGet(State::new);
    sharding = ClusterSharding.get(context.getSystem());
    acks = context.messageAdapter(Ack.class, ack -> new Acked());
    member.saves(() -> state);
    hooks.started(me, context.getSystem());
  }

  static Entity<Command, ?> entity(Hooks hooks) {
    return Entity.of(
        TYPE,
        entity ->
            Behaviors.supervise(create(entity.getEntityId(), hooks))
                .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false)));
  }

  private static Behavior<Command> create(String id, Hooks hooks) {
    return Checkpointed.member(
        id,
        State.class,
        member ->
            Behaviors.setup(
                context -> Behaviors.receiveMessage(new Relay(context, member, hooks)::handle)));
  }

  private Behavior<Command> handle(Command command) {
    if (command instanceof Start start) {
      if (!state.started) {
        state.started = true;
        pass(me, start.hops());
      }
      member.tellAfterCommit(start.stored(), tally());
    } else if (command instanceof Token token) {
      long expected = state.receivedFrom.merge(token.from(), 1L, Long::sum);
      state.outOfOrder += expected == token.number() ? 0 : 1;
      pass(token.seed(), token.hopsLeft());
      if (token.hopsLeft() == 0) {
        member.afterCommit(hooks::tokenEnded);
      }
      hooks.midway();
      token.ackTo().tell(new Ack());
      state.tokens++;
    } else if (command instanceof Acked) {
      state.acks++;
    } else if (command instanceof Report report) {
      report.replyTo().tell(tally());
    }
    return Behaviors.same();
  }

  private Tally tally() {
    return new Tally(state.tokens, state.acks, state.outOfOrder);
  }

  private void pass(long seed, int hops) {
    if (hops > 0) {
      SplittableRandom random = new SplittableRandom(seed);
      int to = random.nextInt(SIZE);
      long number = state.sentTo.merge(to, 1L, Long::sum);
      sharding
          .entityRefFor(TYPE, Integer.toString(to))
          .tell(new Token(me, number, random.nextLong(), hops - 1, acks));
    }
  }

  /** Asks every entity, and adds up the answers. */
  static Tally askAll(ActorSystem<?> node, Function<ActorRef<Tally>, Command> ask) {
    return IntStream.range(0, SIZE)
        .mapToObj(id -> ClusterSharding.get(node).entityRefFor(TYPE, Integer.toString(id)))
        .map(entity -> TestCluster.ask(entity, ask))
        .reduce(Tally::plus)
        .orElseThrow();
  }
}
