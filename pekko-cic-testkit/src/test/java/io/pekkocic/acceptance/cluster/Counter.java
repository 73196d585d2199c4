package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.cluster.TestCluster.Remote;
import io.pekkocic.cluster.CheckpointedSharding;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.ClusterShardingSettings;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** An entity that adds numbers and does as it is told, under each kind of entity type. */
final class Counter {
  /** The entity types, which differ in how they fail and stop. */
  enum Kind {
    SUPERVISED,
    UNSUPERVISED,
    /** Sharding passivates it after a second. */
    DOZY;

    EntityTypeKey<Command> key() {
      return EntityTypeKey.create(Command.class, "counter / " + name());
    }
  }

  record Name(Kind kind, String id) {
    EntityRef<Command> on(ActorSystem<?> node) {
      return ClusterSharding.get(node).entityRefFor(kind.key(), id);
    }

    long read(ActorSystem<?> node) {
      return TestCluster.<Command, Total>ask(on(node), Read::new).value();
    }
  }

  record Total(long value) implements Remote {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.MINIMAL_CLASS)
  sealed interface Command extends Remote {}

  record Add(long amount) implements Command {}

  record AddAndConfirm(long amount, ActorRef<Total> stored) implements Command {}

  record Read(ActorRef<Total> replyTo) implements Command {}

  /** Makes a message one between members. */
  record Tell(Name to, Command message) implements Command {}

  /** Has the other counter keep this one's own reference and its adapter. */
  record Subscribe(Name to) implements Command {}

  record Subscriber(ActorRef<Command> self, ActorRef<Total> adapter) implements Command {}

  /** Has each subscriber add this counter's total twice, once by each of its references. */
  record Publish() implements Command {}

  /** Adds, has another counter add, confirms, and then throws. */
  record Poison(Name infects, ActorRef<Total> stored) implements Command {}

  record Passivate() implements Command {}

  record Stop() implements Command {}

  record Finish() implements Command {}

  record State(long total, List<Subscriber> subscribers) {}

  /** What the counters do, seen from beside the cluster, so that looking wakes none. */
  static final class Watch {
    final Map<Name, Long> totals = new ConcurrentHashMap<>();
    final Map<Name, Address> running = new ConcurrentHashMap<>();
    final Map<Name, Integer> starts = new ConcurrentHashMap<>();
    final Map<Name, Integer> poisonings = new ConcurrentHashMap<>();

    void awaitTotal(Name name, long total) {
      eventually().untilAsserted(() -> assertThat(totals).containsEntry(name, total));
    }

    void awaitStopped(Name name) {
      eventually().until(() -> starts.containsKey(name) && !running.containsKey(name));
    }
  }

  private final Name name;
  private final ActorRef<ClusterSharding.ShardCommand> shard;
  private final ActorContext<Command> context;
  private final Member<State> member;
  private final Watch watch;
  private final ActorRef<Total> adapter;
  private State state;

  private Counter(
      Name name,
      ActorRef<ClusterSharding.ShardCommand> shard,
      ActorContext<Command> context,
      Member<State> member,
      Watch watch) {
    this.name = name;
    this.shard = shard;
    this.context = context;
    this.member = member;
    this.watch = watch;
    adapter = context.messageAdapter(Total.class, total -> new Add(total.value()));
    state = member.restored().orElse(new State(0, List.of()));
    member.saves(() -> state);
    watch.totals.put(name, state.total());
    watch.running.put(name, context.getSystem().address());
    watch.starts.merge(name, 1, Integer::sum);
  }

  static void initAll(ActorSystem<?> node, Watch watch) {
    for (Kind kind : Kind.values()) {
      CheckpointedSharding.init(node, entity(node, kind, watch));
    }
  }

  static Entity<Command, ?> entity(ActorSystem<?> node, Kind kind, Watch watch) {
    var entity = Entity.of(kind.key(), context -> create(kind, context, watch));
    if (kind != Kind.DOZY) {
      return entity.withStopMessage(new Stop());
    }
    var idle =
        ClusterShardingSettings.PassivationStrategySettings$.MODULE$
            .defaults()
            .withIdleEntityPassivation(Duration.ofSeconds(1));
    return entity.withSettings(ClusterShardingSettings.create(node).withPassivationStrategy(idle));
  }

  private static Behavior<Command> create(Kind kind, EntityContext<Command> entity, Watch watch) {
    Name name = new Name(kind, entity.getEntityId());
    Behavior<Command> counter =
        Checkpointed.member(
            name.id(),
            State.class,
            member ->
                Behaviors.setup(
                    context ->
                        new Counter(name, entity.getShard(), context, member, watch).behavior()));
    return kind == Kind.UNSUPERVISED
        ? counter
        : Behaviors.supervise(counter)
            .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  private Behavior<Command> behavior() {
    return Behaviors.receive(Command.class)
        .onMessage(Stop.class, stop -> Behaviors.stopped())
        .onMessage(Finish.class, finish -> member.finished())
        .onAnyMessage(
            command -> {
              handle(command);
              return Behaviors.same();
            })
        .onSignal(
            PostStop.class,
            stop -> {
              watch.running.remove(name);
              return Behaviors.same();
            })
        .build();
  }

  private void handle(Command command) {
    if (command instanceof Add add) {
      add(add.amount());
    } else if (command instanceof AddAndConfirm add) {
      add(add.amount());
      member.tellAfterCommit(add.stored(), total());
    } else if (command instanceof Read read) {
      read.replyTo().tell(total());
    } else if (command instanceof Tell tell) {
      tell.to().on(context.getSystem()).tell(tell.message());
    } else if (command instanceof Subscribe subscribe) {
      subscribe.to().on(context.getSystem()).tell(new Subscriber(context.getSelf(), adapter));
    } else if (command instanceof Subscriber subscriber) {
      var all = Stream.concat(state.subscribers().stream(), Stream.of(subscriber));
      state = new State(state.total(), all.toList());
      add(1);
    } else if (command instanceof Publish) {
      for (Subscriber subscriber : state.subscribers()) {
        subscriber.self().tell(new Add(state.total()));
        subscriber.adapter().tell(total());
      }
    } else if (command instanceof Poison poison) {
      add(1_000);
      poison.infects().on(context.getSystem()).tell(new AddAndConfirm(1_000, poison.stored()));
      member.tellAfterCommit(poison.stored(), total());
      watch.poisonings.merge(name, 1, Integer::sum);
      throw new IllegalStateException("on purpose");
    } else if (command instanceof Passivate) {
      shard.tell(new ClusterSharding.Passivate<>(context.getSelf()));
    }
  }

  private void add(long amount) {
    state = new State(state.total() + amount, state.subscribers());
    watch.totals.put(name, state.total());
  }

  private Total total() {
    return new Total(state.total());
  }
}
