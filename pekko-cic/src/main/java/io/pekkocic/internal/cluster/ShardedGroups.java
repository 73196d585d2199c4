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
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.typed.ClusterShardingSettings;
import org.apache.pekko.cluster.sharding.typed.HashCodeMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.singleton.ClusterSingletonManagerSettings;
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

  // Where sharding's own actors run, so that busy entities cannot starve the commits.
  private static final String DISPATCHER = "pekko.actor.internal-dispatcher";

  private final ActorSystem<?> system;
  private final ExtendedActorSystem classic;
  private final Map<String, Node> byGroup = new HashMap<>();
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
    Node node = byGroup.get(name);
    if (node == null) {
      throw new CheckpointException(
          "Group %s already lives in this JVM alone. Call CheckpointedSharding.init before any other use of it."
              .formatted(LogText.quote(name)));
    }
    // Known first: entities may start, and members may send to them, before init returns.
    Entities.Type type = node.add(entity.typeKey().name(), extractorOf(entity));
    type.regionNames().forEach(regionName -> byRegionName.put(regionName, type));
    ActorRef<E> region = ClusterSharding.get(system).init(entity);
    RegionMailbox.requireUsedBy(Adapter.toClassic(region));
    type.setRegion(Adapter.toClassic(region));
    return region;
  }

  /** Returns the extractor that sharding will use. */
  private <M, E> ShardingMessageExtractor<?, M> extractorOf(Entity<M, E> entity) {
    if (entity.messageExtractor().isPresent()) {
      return entity.messageExtractor().get();
    }
    var settings = entity.settings().orElseGet(() -> ClusterShardingSettings.create(system));
    return new HashCodeMessageExtractor<>(settings.numberOfShards());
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
    ClusterNetwork network = new ClusterNetwork(classic, inbox);
    Group group =
        Group.startOnNode(
            system,
            settings,
            codec,
            Groups.of(system).mail(),
            entities,
            (it, roster, events) -> new Node(it, roster, events, entities, network));
    Node node = (Node) Objects.requireNonNull(group.peers());
    inbox.tell(new NodeInbox.Open(group, node, network, coordinatorsRole()), inbox);
    CoordinatedShutdown.get(system)
        .addTask(CoordinatedShutdown.PhaseClusterLeave(), "pekko-cic-leave", node::leave);
    byGroup.put(settings.name(), node);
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

  /** Not an entity type's role: nodes that started types in another order would disagree. */
  private Optional<String> coordinatorsRole() {
    Option<String> role =
        ClusterSingletonManagerSettings.create(classic)
            .role()
            .orElse(ClusterShardingSettings.create(system)::role);
    return role.isEmpty() ? Optional.empty() : Optional.of(role.get());
  }

  /** Returns a name that is short and valid, whatever the group's is. */
  private static String actorName(String group) {
    return "cic-" + UUID.nameUUIDFromBytes(group.getBytes(StandardCharsets.UTF_8));
  }
}
