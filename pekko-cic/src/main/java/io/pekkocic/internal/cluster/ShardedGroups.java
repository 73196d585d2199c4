package io.pekkocic.internal.cluster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.keeper.Group;
import io.pekkocic.internal.keeper.Report;
import io.pekkocic.internal.member.Groups;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStores;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.singleton.ClusterSingletonManager;
import org.apache.pekko.cluster.singleton.ClusterSingletonManagerSettings;
import org.apache.pekko.cluster.singleton.ClusterSingletonProxy;
import org.apache.pekko.cluster.singleton.ClusterSingletonProxySettings;
import scala.Option;

/** Starts this node's part of each group that spans the cluster. */
public final class ShardedGroups implements Extension {
  private static final ExtensionId<ShardedGroups> ID =
      new ExtensionId<>() {
        @Override
        public ShardedGroups createExtension(ActorSystem<?> system) {
          return new ShardedGroups(system);
        }
      };

  private final ActorSystem<?> system;
  private final ExtendedActorSystem classic;
  private final Map<String, Entities> byGroup = new HashMap<>();

  private ShardedGroups(ActorSystem<?> system) {
    this.system = system;
    this.classic = (ExtendedActorSystem) system.classicSystem();
  }

  public static ShardedGroups of(ActorSystem<?> system) {
    return ID.apply(system);
  }

  public synchronized <M, E> ActorRef<E> init(String name, Entity<M, E> entity) {
    RegionMailbox.requireConfigured(system.settings().config());
    Group group =
        Groups.of(system).named(name, (settings, codec) -> start(settings, codec, entity.role()));
    Entities entities = byGroup.get(name);
    if (entities == null) {
      throw new CheckpointException(
          "Group %s already lives in this JVM alone. Call CheckpointedSharding.init before any other use of it."
              .formatted(Report.quote(name)));
    }
    String type = entity.typeKey().name();
    // Known first: a remembered entity may start before init returns.
    entities.addType(type);
    ActorRef<E> region = ClusterSharding.get(system).init(entity);
    entities.setRegion(type, Adapter.toClassic(region));
    RegionMailbox.intercept(Adapter.toClassic(region), group, id -> entities.memberId(type, id));
    return region;
  }

  private Group start(GroupSettings settings, Codec codec, Optional<String> role) {
    String plugin = settings.store().plugin();
    LineStores.whyNodeLocal(system.settings().config(), plugin)
        .ifPresent(
            why -> {
              throw new CheckpointException(
                  "Group %s spans a cluster, and the store %s is local to one node (%s). Set pekko.cic.store.plugin to one that all nodes share, such as jdbc-snapshot-store."
                      .formatted(Report.quote(settings.name()), plugin, why));
            });
    Entities entities = new Entities(system);
    Node node = new Node(classic, entities);
    Group started =
        Group.startOnNode(
            system,
            settings,
            codec,
            entities,
            node,
            (group, keeper) -> {
              entities.setGroup(group);
              String name = actorName(settings.name());
              org.apache.pekko.actor.ActorRef coordinator =
                  startCoordinator(name, role, group, entities);
              Props inbox = Props.create(NodeInbox.class, () -> new NodeInbox(node, coordinator));
              node.attach(group, keeper, () -> classic.systemActorOf(inbox, name));
            });
    CoordinatedShutdown.get(system)
        .addTask(CoordinatedShutdown.PhaseClusterLeave(), "pekko-cic-leave", node::leave);
    byGroup.put(settings.name(), entities);
    return started;
  }

  private org.apache.pekko.actor.ActorRef startCoordinator(
      String name, Optional<String> role, Group group, Entities entities) {
    Option<String> onlyOn = Option.apply(role.orElse(null));
    Props coordinator =
        Props.create(Coordinator.class, () -> new Coordinator(system, group, entities));
    org.apache.pekko.actor.ActorRef manager =
        classic.systemActorOf(
            ClusterSingletonManager.props(
                coordinator,
                Coordinator.Signal.HAND_OVER,
                ClusterSingletonManagerSettings.create(classic).withRole(onlyOn)),
            name + "-coordinator");
    return classic.systemActorOf(
        ClusterSingletonProxy.props(
            manager.path().toStringWithoutAddress(),
            ClusterSingletonProxySettings.create(classic).withRole(onlyOn).withBufferSize(0)),
        name + "-proxy");
  }

  /** Returns a name that is short and valid, whatever the group's is. */
  private static String actorName(String group) {
    return "cic-" + UUID.nameUUIDFromBytes(group.getBytes(StandardCharsets.UTF_8));
  }
}
