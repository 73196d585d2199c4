package io.pekkocic.internal.cluster;

import io.pekkocic.internal.keeper.Group;
import io.pekkocic.internal.keeper.References;
import io.pekkocic.internal.member.EntityMail;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.store.StoredRef;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.ShardRegion;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.jspecify.annotations.Nullable;

/**
 * A group's entity types, and how its members are named and reached. A member's id is its encoded
 * type, a slash and its entity id. A reference to it is read from its path, and comes back as one
 * that follows the entity wherever it goes.
 */
final class Entities implements References {
  private static final String ANY_SHARD = "any-shard";
  private static final String ADAPTER = "$$any-adapter";

  private final ExtendedActorSystem system;
  private final ActorRefResolver resolver;

  private final ActorPath guardian;
  private final Set<String> types = ConcurrentHashMap.newKeySet();
  private final Map<String, org.apache.pekko.actor.ActorRef> regions = new ConcurrentHashMap<>();
  private volatile @Nullable Group group;
  private volatile org.apache.pekko.actor.@Nullable ActorRef inbox;

  Entities(ActorSystem<?> system) {
    this.system = (ExtendedActorSystem) system.classicSystem();
    resolver = ActorRefResolver.get(system);

    String name = system.settings().config().getString("pekko.cluster.sharding.guardian-name");
    guardian = this.system.systemGuardian().path().child(name);
  }

  void setGroup(Group group) {
    this.group = group;
  }

  /** Names the actor that takes the answers to {@link #wake}. */
  void setInbox(org.apache.pekko.actor.ActorRef inbox) {
    this.inbox = inbox;
  }

  void addType(String type) {
    types.add(encode(type));
  }

  void setRegion(String type, org.apache.pekko.actor.ActorRef region) {
    regions.put(encode(type), region);
  }

  String memberId(String type, String entityId) {
    return encode(type) + "/" + entityId;
  }

  /**
   * Reads a path of the form {@code /system/sharding/type/shard/entity}, or an adapter's below it.
   */
  @Nullable StoredRef addressOf(ActorPath path) {
    boolean adapter = path.name().startsWith("$$") && path.name().endsWith("-adapter");
    ActorPath entity = adapter ? path.parent() : path;
    ActorPath region = entity.parent().parent();
    if (!types.contains(region.name())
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
    org.apache.pekko.actor.ActorRef region = regions.get(typeOf(id));
    if (region != null) {
      region.tell(new ShardRegion.StartEntity(entityOf(id)), inbox);
    }
  }

  @Override
  public StoredRef toStored(ActorRef<?> ref) {
    StoredRef address = addressOf(ref.path());
    return address != null
        ? address
        : new StoredRef(StoredRef.Kind.OTHER, resolver.toSerializationFormat(ref));
  }

  @Override
  public ActorRef<?> resolve(StoredRef stored) {
    String id = stored.target();
    if (stored.kind() == StoredRef.Kind.OTHER) {
      return resolver.resolveActorRef(id);
    }
    boolean adapted = stored.kind() == StoredRef.Kind.MESSAGE_ADAPTER;
    ActorPath entity = guardian.child(typeOf(id)).child(ANY_SHARD).child(encode(entityOf(id)));
    return Adapter.toTyped(
        VirtualRef.of(
            system,
            adapted ? entity.child(ADAPTER) : entity,
            message -> send(id, message, adapted)));
  }

  @Override
  public ActorRef<?> refresh(ActorRef<?> ref) {
    return ref;
  }

  private void send(String id, Object message, boolean adapted) {
    if (EntityMail.trySend(Objects.requireNonNull(group), id, message, adapted)) {
      return;
    }
    // From outside the group, it goes as an EntityRef would take it, which knows no adapters.
    org.apache.pekko.actor.ActorRef region = adapted ? null : regions.get(typeOf(id));
    if (region == null) {
      system.deadLetters().tell(message, org.apache.pekko.actor.ActorRef.noSender());
    } else {
      region.tell(
          new ShardingEnvelope<>(entityOf(id), message),
          org.apache.pekko.actor.ActorRef.noSender());
    }
  }

  private static String typeOf(String id) {
    return id.substring(0, Math.max(0, id.indexOf('/')));
  }

  private static String entityOf(String id) {
    return id.substring(id.indexOf('/') + 1);
  }

  private static String encode(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8);
  }
}
