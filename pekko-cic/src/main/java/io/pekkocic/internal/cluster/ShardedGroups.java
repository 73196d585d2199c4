package io.pekkocic.internal.cluster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStores;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.sharding.typed.ClusterShardingSettings;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.singleton.ClusterSingletonManager;
import org.apache.pekko.cluster.singleton.ClusterSingletonManagerSettings;
import org.apache.pekko.cluster.singleton.ClusterSingletonProxy;
import org.apache.pekko.cluster.singleton.ClusterSingletonProxySettings;
import org.jspecify.annotations.Nullable;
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

  // Where sharding's own actors run, so that busy entities cannot starve the rounds.
  private static final String DISPATCHER = "pekko.actor.internal-dispatcher";

  private final ActorSystem<?> system;
  private final ExtendedActorSystem classic;
  private final Map<String, Entities> byGroup = new HashMap<>();
  private final Map<String, Entities.Type> byRegionName = new ConcurrentHashMap<>();

  private ShardedGroups(ActorSystem<?> system) {
    this.system = system;
    this.classic = (ExtendedActorSystem) system.classicSystem();
  }

  public static ShardedGroups of(ActorSystem<?> system) {
    return ID.apply(system);
  }

  public synchronized <M, E> ActorRef<E> init(String name, Entity<M, E> entity) {
    RegionMailbox.requireConfigured(system.settings().config());
    Groups.of(system).named(name, this::start);
    Entities entities = byGroup.get(name);
    if (entities == null) {
      throw new CheckpointException(
          "Group %s already lives in this JVM alone. Call CheckpointedSharding.init before any other use of it."
              .formatted(LogText.quote(name)));
    }
    // Known first: entities may start, and members may send to them, before init returns.
    Entities.Type type = entities.add(entity.typeKey().name());
    type.regionNames().forEach(regionName -> byRegionName.put(regionName, type));
    ActorRef<E> region = ClusterSharding.get(system).init(entity);
    RegionMailbox.requireUsedBy(Adapter.toClassic(region));
    type.setRegion(Adapter.toClassic(region));
    return region;
  }

  /** Returns the type whose shard region has this name, if its entities are members. */
  Entities.@Nullable Type typeAt(String regionName) {
    return byRegionName.get(regionName);
  }

  private Group start(GroupSettings settings, Codec codec) {
    requireFitForCluster(settings);
    String name = actorName(settings.name());
    var inbox =
        classic.systemActorOf(
            Props.create(NodeInbox.class, NodeInbox::new).withDispatcher(DISPATCHER), name);
    Entities entities = new Entities(system, settings.name(), inbox);
    Group group =
        Group.startOnNode(
            system,
            settings,
            codec,
            Groups.of(system).mail(),
            entities,
            (it, keeper) -> new Node(classic, it, keeper, entities, inbox));
    Node node = (Node) Objects.requireNonNull(group.peers());
    inbox.tell(new NodeInbox.Open(node, startCoordinator(name, group, entities)), inbox);
    CoordinatedShutdown.get(system)
        .addTask(CoordinatedShutdown.PhaseClusterLeave(), "pekko-cic-leave", node::leave);
    byGroup.put(settings.name(), entities);
    return group;
  }

  private void requireFitForCluster(GroupSettings settings) {
    String group = LogText.quote(settings.name());
    String plugin = settings.store().plugin();
    Optional<String> whyLocal = LineStores.whyNodeLocal(system.settings().config(), plugin);
    if (whyLocal.isPresent()) {
      throw new CheckpointException(
          "Group %s spans a cluster, and the store %s is local to one node (%s). Set pekko.cic.store.plugin to one that all nodes share, such as jdbc-snapshot-store."
              .formatted(group, plugin, whyLocal.get()));
    }
  }

  /** Starts the singleton's manager, if this node may host it, and returns its proxy. */
  private org.apache.pekko.actor.ActorRef startCoordinator(
      String name, Group group, Entities entities) {
    // Not an entity type's role: nodes that started types in another order would disagree.
    Option<String> role =
        ClusterSingletonManagerSettings.create(classic)
            .role()
            .orElse(ClusterShardingSettings.create(system)::role);
    ActorPath manager = classic.systemGuardian().path().child(name + "-coordinator");
    if (role.isEmpty() || Cluster.get(classic).getSelfRoles().contains(role.get())) {
      classic.systemActorOf(
          ClusterSingletonManager.props(
              Props.create(Coordinator.class, () -> new Coordinator(system, group, entities))
                  .withDispatcher(DISPATCHER),
              Coordinator.Signal.HAND_OVER,
              ClusterSingletonManagerSettings.create(classic).withRole(role)),
          manager.name());
    }
    return classic.systemActorOf(
        ClusterSingletonProxy.props(
            manager.toStringWithoutAddress(),
            ClusterSingletonProxySettings.create(classic).withRole(role).withBufferSize(0)),
        name + "-proxy");
  }

  /** Returns a name that is short and valid, whatever the group's is. */
  private static String actorName(String group) {
    return "cic-" + UUID.nameUUIDFromBytes(group.getBytes(StandardCharsets.UTF_8));
  }
}
