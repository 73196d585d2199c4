package io.pekkocic.cluster;

import io.pekkocic.internal.cluster.ShardedGroups;
import io.pekkocic.internal.settings.Names;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;

/**
 * Starts sharded entities whose behaviors are members, as one group across the cluster. Call it in
 * place of {@code ClusterSharding.init}, on every node, before any other use of the group. Then
 * send with {@code EntityRef} as ever. Beside the stamping mailbox, the configuration needs:
 *
 * <pre>
 * pekko.actor.deployment."/sharding/&#42;".mailbox = pekko.cic.region-mailbox
 * </pre>
 */
public final class CheckpointedSharding {
  private CheckpointedSharding() {}

  /**
   * Starts an entity type in the default group.
   *
   * @return what {@code ClusterSharding.init} returns
   * @throws io.pekkocic.CheckpointException if the shard region lacks its mailbox, the store is
   *     local to this node, other settings under {@code pekko.cic} are wrong, or the group already
   *     lives in this JVM alone
   */
  public static <M, E> ActorRef<E> init(ActorSystem<?> system, Entity<M, E> entity) {
    return init(system, Names.DEFAULT_GROUP, entity);
  }

  /**
   * As {@link #init(ActorSystem, Entity)}, in the named group, which its members' options must name
   * too.
   *
   * @throws IllegalArgumentException if the name does not have 1 to 1,000 characters
   */
  public static <M, E> ActorRef<E> init(ActorSystem<?> system, String group, Entity<M, E> entity) {
    Objects.requireNonNull(system, "system");
    Names.checkGroup(group);
    Objects.requireNonNull(entity, "entity");
    return ShardedGroups.of(system).init(group, entity);
  }
}
