package io.pekkocic.acceptance.cluster;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.cluster.TestCluster.Remote;
import io.pekkocic.cluster.CheckpointedSharding;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** A supervised entity whose handler is the test's own code. */
final class Puppet {
  record Cue(String text) implements Remote {}

  interface Script {
    void act(Puppet puppet, String cue) throws Exception;
  }

  private static final EntityTypeKey<Cue> KEY = EntityTypeKey.create(Cue.class, "puppet");

  final ActorSystem<?> node;
  final Member<String> member;
  String state;

  private Puppet(ActorSystem<?> node, Member<String> member) {
    this.node = node;
    this.member = member;
    state = member.restored().orElse("");
    member.saves(() -> state);
  }

  static void init(ActorSystem<?> node, Script script) {
    CheckpointedSharding.init(
        node, Entity.of(KEY, entity -> create(node, entity.getEntityId(), script)));
  }

  static void cue(ActorSystem<?> node, String id, String text) {
    ClusterSharding.get(node).entityRefFor(KEY, id).tell(new Cue(text));
  }

  private static Behavior<Cue> create(ActorSystem<?> node, String id, Script script) {
    Behavior<Cue> puppet =
        Checkpointed.member(id, String.class, member -> new Puppet(node, member).follow(script));
    return Behaviors.supervise(puppet)
        .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  private Behavior<Cue> follow(Script script) {
    return Behaviors.receiveMessage(
        cue -> {
          script.act(this, cue.text());
          return Behaviors.same();
        });
  }
}
