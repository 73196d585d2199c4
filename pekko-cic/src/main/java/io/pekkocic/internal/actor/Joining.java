package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.group.SpawnRecord;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Makes an actor a member, or says why it cannot be one. */
public final class Joining {
  private Joining() {}

  /** Returns the behavior that joins the group when it starts. */
  public static <T> Behavior<T> behavior(Definition<T> definition) {
    return Behaviors.setup(context -> join(definition, context));
  }

  @SuppressWarnings("unchecked") // One actor has one message type.
  private static <T> Behavior<T> join(Definition<T> definition, ActorContext<T> context) {
    if (!(PekkoInternals.queueOf(context) instanceof StampingQueue queue)) {
      throw new CheckpointException(
          "%s cannot be a member without the stamping mailbox. Add this line to the configuration: pekko.actor.typed.default-mailbox.mailbox-type = \"io.pekkocic.StampingMailbox\""
              .formatted(context.getSelf().path()));
    }
    MemberInterceptor<T> present = (MemberInterceptor<T>) queue.member();
    if (present != null) {
      present.rejoin(definition, context);
      return present;
    }
    Groups groups = Groups.of(context.getSystem());
    Group group = groups.named(definition.options().group());
    String id = idIn(group, definition.id(), context.getSelf().path());
    SpawnRecord birth = queue.birth();
    if (birth != null && birth.parent().group() == group) {
      if (birth.isUndone()) {
        // The spawn never happened, so the id stays free, and the parent will stop this actor.
        return Behaviors.ignore();
      }
      if (!birth.restorable()) {
        throw new CheckpointException(
            "%s spawned the member at %s, and could not do so again after a crash. Give the parent MemberOptions.withChildren, or spawn the child outside Checkpointed.member."
                .formatted(birth.parent(), context.getSelf().path()));
      }
      if (context.getSelf().path().name().startsWith("$")) {
        throw new CheckpointException(
            "%s spawned the member at %s anonymously, and Pekko would not let it use that name again after a crash. Give the child a name."
                .formatted(birth.parent(), context.getSelf().path()));
      }
    }
    return new MemberInterceptor<>(groups, group.claim(id, queue), queue, definition, context)
        .joined();
  }

  /** In a cluster, a member is known by its entity type and id, since mail finds it by those. */
  private static String idIn(Group group, String given, ActorPath path) {
    Peers peers = group.peers();
    StoredRef address = peers == null ? null : peers.addressOf(path);
    if (address != null) {
      return address.target();
    }
    if (peers != null) {
      throw new CheckpointException(
          "%s cannot join %s, which spans the cluster: it is not one of the group's entities. Start it with CheckpointedSharding.init, or put it in another group."
              .formatted(path, group));
    }
    if (path.toStringWithoutAddress().startsWith("/system/sharding/")) {
      throw new CheckpointException(
          "%s is a sharded entity, and %s lives in one JVM. Start the entity type with CheckpointedSharding.init instead of ClusterSharding.init."
              .formatted(path, group));
    }
    return given;
  }
}
