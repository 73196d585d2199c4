package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.apache.pekko.dispatch.Futures;
import scala.collection.immutable.IndexedSeq;
import scala.concurrent.Future;

/** Counting entities, each of which lives on the node that first sends to it. */
final class Tally {
  static final EntityTypeKey<Command> TYPE = EntityTypeKey.create(Command.class, "tally");

  sealed interface Command extends TestCluster.Remote {}

  record Add(String padding) implements Command {}

  /** Is answered once the count is stored. */
  record Get(ActorRef<Integer> replyTo) implements Command {}

  record Forward(String to, String padding) implements Command {}

  record Block() implements Command {}

  record Passivate() implements Command {}

  record Stop() implements Command {}

  /** A stop message in two phases: the entity first has another count, and stops when it has. */
  record Drain() implements Command {}

  record Drained(String by) implements Command {}

  static final Add ADD = new Add("");

  final Map<String, Integer> starts = new ConcurrentHashMap<>();
  final Map<String, Integer> counts = new ConcurrentHashMap<>();
  final Set<String> blocked = ConcurrentHashMap.newKeySet();
  final Set<String> stopping = ConcurrentHashMap.newKeySet();
  final CountDownLatch unblock = new CountDownLatch(1);

  Entity<Command, ShardingEnvelope<Command>> entity() {
    return Entity.of(TYPE, this::create).withAllocationStrategy(new WhereFirstAsked());
  }

  static EntityRef<Command> at(ActorSystem<?> node, String id) {
    return ClusterSharding.get(node).entityRefFor(TYPE, id);
  }

  static int stored(ActorSystem<?> node, String id) {
    return TestCluster.<Command, Integer>ask(at(node, id), Get::new);
  }

  void await(String id, int count) {
    eventually().untilAsserted(() -> assertThat(counts).containsEntry(id, count));
  }

  private Behavior<Command> create(EntityContext<Command> entity) {
    String id = entity.getEntityId();
    return Checkpointed.member(
        id,
        Integer.class,
        me -> {
          starts.merge(id, 1, Integer::sum);
          counts.put(id, me.restored().orElse(0));
          int[] count = {me.restored().orElse(0)};
          me.saves(() -> count[0]);
          return Behaviors.receive(
              (context, command) -> {
                if (command instanceof Add) {
                  counts.put(id, ++count[0]);
                } else if (command instanceof Get get) {
                  me.tellAfterCommit(get.replyTo(), count[0]);
                }
                return act(entity, context, command);
              });
        });
  }

  private Behavior<Command> act(
      EntityContext<Command> entity, ActorContext<Command> context, Command command)
      throws InterruptedException {
    String id = entity.getEntityId();
    if (command instanceof Forward forward) {
      at(context.getSystem(), forward.to()).tell(new Add(forward.padding()));
    } else if (command instanceof Block) {
      blocked.add(id);
      unblock.await();
    } else if (command instanceof Passivate) {
      entity.getShard().tell(new ClusterSharding.Passivate<>(context.getSelf()));
    } else if (command instanceof Drain) {
      stopping.add(id);
      at(context.getSystem(), "drain").tell(new Drained(id));
    } else if (command instanceof Drained drained) {
      at(context.getSystem(), drained.by()).tell(new Stop());
    } else if (command instanceof Stop) {
      stopping.add(id);
      return Behaviors.stopped();
    }
    return Behaviors.same();
  }

  private static final class WhereFirstAsked
      extends ShardCoordinator.AbstractShardAllocationStrategy {
    @Override
    public Future<org.apache.pekko.actor.ActorRef> allocateShard(
        org.apache.pekko.actor.ActorRef asker,
        String shard,
        Map<org.apache.pekko.actor.ActorRef, IndexedSeq<String>> regions) {
      return Futures.successful(
          regions.containsKey(asker) ? asker : regions.keySet().iterator().next());
    }

    @Override
    public Future<Set<String>> rebalance(
        Map<org.apache.pekko.actor.ActorRef, IndexedSeq<String>> regions, Set<String> moving) {
      return Futures.successful(Set.of());
    }
  }
}
