package io.pekkocic.internal.cluster;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.References;
import io.pekkocic.internal.mailbox.DirectMail;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.store.format.StoredRef;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.typed.HashCodeMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.jspecify.annotations.Nullable;

/**
 * A group's entity types, and how its members are named and reached. A member's id is its encoded
 * type, a slash and its entity id. A reference to it is read from its path, and comes back as one
 * that follows the entity wherever it goes.
 */
final class Entities implements References {
  private static final String ANY_SHARD = "any-shard";
  private static final String ADAPTER = "$$any-adapter";

  // Every actor answers this unseen by its behavior. Unlike StartEntity, it counts as use of the
  // entity, and sharding never passivates one that has not been used.
  private static final Identify KNOCK = new Identify("pekko-cic");

  private final ExtendedActorSystem system;
  private final Supplier<Group> group;
  private final AskReferences others;
  private final ActorPath guardian;
  private final org.apache.pekko.actor.ActorRef inbox;
  private final Map<String, Type> types = new ConcurrentHashMap<>();

  /** One entity type, as this node reaches it. */
  final class Type {
    private final String encodedName;
    private final ShardingMessageExtractor<?, ?> extractor;
    private volatile org.apache.pekko.actor.@Nullable ActorRef region;

    private Type(String encodedName, ShardingMessageExtractor<?, ?> extractor) {
      this.encodedName = encodedName;
      this.extractor = extractor;
    }

    String encodedName() {
      return encodedName;
    }

    /** Names an entity's shard. Those that the extractor cannot place share one. */
    String shardOf(String entityId) {
      return encodedName + "/" + Objects.requireNonNullElse(shardIdOf(entityId), "");
    }

    private @Nullable String shardIdOf(String entityId) {
      try {
        return extractor.shardId(entityId);
      } catch (RuntimeException reportedByTheRegion) {
        return null;
      }
    }

    /** Returns what sharding calls the type's region, where it hosts shards and where not. */
    List<String> regionNames() {
      return List.of(encodedName, encodedName + "Proxy");
    }

    void setRegion(org.apache.pekko.actor.ActorRef region) {
      this.region = region;
    }

    /** Takes a member's message. One with no entity id or no shard is left to sharding. */
    boolean trySend(@Nullable String entityId, Object message) {
      return entityId != null
          && !entityId.isEmpty()
          && (extractor instanceof HashCodeMessageExtractor || shardIdOf(entityId) != null)
          && DirectMail.trySend(group.get(), encodedName + "/" + entityId, message, false);
    }
  }

  Entities(ActorSystem<?> system, String groupName, org.apache.pekko.actor.ActorRef inbox) {
    this.inbox = inbox;
    this.system = (ExtendedActorSystem) system.classicSystem();
    Groups groups = Groups.of(system);
    group = () -> groups.named(groupName);
    others = new AskReferences(system);
    String name = system.settings().config().getString("pekko.cluster.sharding.guardian-name");
    guardian = this.system.systemGuardian().path().child(name);
  }

  Type add(String typeName, ShardingMessageExtractor<?, ?> extractor) {
    return types.computeIfAbsent(encode(typeName), name -> new Type(name, extractor));
  }

  /**
   * Reads a path of the form {@code /system/sharding/type/shard/entity}, or an adapter's below it.
   */
  @Nullable StoredRef addressOf(ActorPath path) {
    boolean adapter = path.name().startsWith("$$") && path.name().endsWith("-adapter");
    ActorPath entity = adapter ? path.parent() : path;
    ActorPath region = entity.parent().parent();
    if (!types.containsKey(region.name())
        || !region.parent().name().equals(guardian.name())
        || !region.parent().parent().name().equals(guardian.parent().name())) {
      return null;
    }
    return new StoredRef(
        adapter ? StoredRef.Kind.MESSAGE_ADAPTER : StoredRef.Kind.MEMBER,
        region.name() + "/" + URLDecoder.decode(entity.name(), StandardCharsets.UTF_8));
  }

  /** Asks sharding to start the member's entity, wherever it belongs. The request may be lost. */
  void wake(String id) {
    // A region does not shut down while it buffers messages, and there may be no home for them.
    if (CoordinatedShutdown.get(system).getShutdownReason().isEmpty()) {
      knock(regionOf(id), id);
    }
  }

  /** Tells the shard that its entity is not idle. It cannot know: members' mail goes past it. */
  void keepAwake(String id, ActorPath actor) {
    knock(system.provider().resolveActorRef(actor.parent()), id);
  }

  private void knock(org.apache.pekko.actor.@Nullable ActorRef regionOrShard, String id) {
    if (regionOrShard != null) {
      regionOrShard.tell(new ShardingEnvelope<>(entityOf(id), KNOCK), inbox);
    }
  }

  private org.apache.pekko.actor.@Nullable ActorRef regionOf(String id) {
    Type type = types.get(typeOf(id));
    return type == null ? null : type.region;
  }

  @Override
  public StoredRef toStored(ActorRef<?> ref) {
    StoredRef address = addressOf(ref.path());
    return address != null ? address : new StoredRef(StoredRef.Kind.OTHER, others.toStored(ref));
  }

  @Override
  public ActorRef<?> resolve(StoredRef stored) {
    String id = stored.target();
    if (stored.kind() == StoredRef.Kind.OTHER) {
      return others.resolve(id);
    }
    boolean adapted = stored.kind() == StoredRef.Kind.MESSAGE_ADAPTER;
    ActorPath entity = guardian.child(typeOf(id)).child(ANY_SHARD).child(encode(entityOf(id)));
    return Adapter.toTyped(
        VirtualRef.of(
            system,
            adapted ? entity.child(ADAPTER) : entity,
            (message, sender) -> send(id, message, adapted)));
  }

  @Override
  public @Nullable ActorRef<?> leadingIntoGroup(RecipientRef<?> recipient) {
    if (recipient instanceof EntityRef<?> entity) {
      String type = encode(entity.getTypeKey().name());
      return types.containsKey(type)
          ? resolve(new StoredRef(StoredRef.Kind.MEMBER, type + "/" + entity.getEntityId()))
          : null;
    }
    StoredRef address = recipient instanceof ActorRef<?> ref ? addressOf(ref.path()) : null;
    return address == null ? null : resolve(address);
  }

  @Override
  public ActorRef<?> refresh(ActorRef<?> ref) {
    return ref;
  }

  private void send(String id, Object message, boolean adapted) {
    if (DirectMail.trySend(group.get(), id, message, adapted)) {
      return;
    }
    // From outside the group, it goes as an EntityRef would take it, which knows no adapters.
    org.apache.pekko.actor.ActorRef region = adapted ? null : regionOf(id);
    if (region == null) {
      system.deadLetters().tell(message, org.apache.pekko.actor.ActorRef.noSender());
    } else {
      region.tell(
          new ShardingEnvelope<>(entityOf(id), message),
          org.apache.pekko.actor.ActorRef.noSender());
    }
  }

  static String typeOf(String id) {
    return id.substring(0, Math.max(0, id.indexOf('/')));
  }

  static String entityOf(String id) {
    return id.substring(id.indexOf('/') + 1);
  }

  private static String encode(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8);
  }
}
