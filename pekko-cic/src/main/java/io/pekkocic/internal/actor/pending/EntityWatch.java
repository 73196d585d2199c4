package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.group.AskAddress;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/**
 * A watch on a member of a cluster's group. An entity moves from actor to actor, so this is an ask
 * with no deadline, which the entity answers when it stops itself. {@link Watcher} is the other
 * side.
 */
final class EntityWatch extends Pending {
  static final String KIND = "entity-watch";

  /** The numbers, which no ask has, of the requests to begin and to end a watch. */
  static final long BEGIN = 1;

  static final long END = 2;

  private final String entity;
  private final ActorRef<?> target;
  private final @Nullable Object message;

  EntityWatch(String entity, ActorRef<?> target, @Nullable Object message) {
    this.entity = entity;
    this.target = target;
    this.message = message;
  }

  static EntityWatch load(SavedContext.Item item, List<Object> values) {
    return new EntityWatch(
        item.name(), (ActorRef<?>) values.get(0), values.size() > 1 ? values.get(1) : null);
  }

  /** Returns the number of the ask with which any actor watches this entity. */
  static long numberFor(String entity) {
    long hash =
        UUID.nameUUIDFromBytes(entity.getBytes(StandardCharsets.UTF_8)).getLeastSignificantBits();
    return (hash >>> 2) | (1L << 62);
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    List<SavedValue> values =
        message == null
            ? List.of(owner.save(target))
            : List.of(owner.save(target), owner.save(message));
    return item(KIND, entity, values);
  }

  @Override
  Long key() {
    return numberFor(entity);
  }

  void request(Owner owner, long what) {
    Group group = owner.group();
    ActorRef<?> replyTo =
        Adapter.toTyped(new AskAddress(group, owner.member().id(), key()).toRef());
    group.mail().send(group, entity, new AskReply(what, replyTo), false);
  }

  @Override
  void arm(Owner owner) {}

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    return Outcome.last(message != null ? message : new Terminated(target.unsafeUpcast().narrow()));
  }

  @Override
  boolean outlast(Owner owner) {
    request(owner, END);
    return false;
  }
}
