package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.pekko.TopLevelActors;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SpawnRecord;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** Makes an actor a member, or says why it cannot be one. */
public final class Joining {
  private Joining() {}

  /** Returns the behavior that joins the group when it starts. */
  public static <T> Behavior<T> behavior(Definition<T> definition) {
    return Behaviors.setup(
        context ->
            definition.style() == Definition.Style.ACTOR && PlainRun.appliesTo(context)
                ? definition.factory().apply(plainHandle(definition.id(), context))
                : join(definition, context));
  }

  /** Returns the member that has this context, or what stands for it where actors run plain. */
  public static MemberHandle handleOf(ActorContext<?> context) {
    if (!RunningActors.isSynchronous(context)
        && PekkoInternals.queueOf(context) instanceof StampingQueue queue
        && queue.member() instanceof MemberInterceptor<?> member) {
      return member.recovery().handle();
    }
    if (!PlainRun.appliesTo(context)) {
      throw new IllegalStateException(
          context.getSelf().path()
              + " is no member. Put Checkpointed.actor around its first behavior.");
    }
    return plainHandle(null, context);
  }

  private static MemberHandle plainHandle(@Nullable String id, ActorContext<?> context) {
    return new PlainRun(id != null ? id : context.getSelf().path().toStringWithoutAddress());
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
    TopLevelActors.awaitStarted(Adapter.toClassic(context.getSelf()));
    Group group = groups.named(definition.options().group());
    ActorPath path = context.getSelf().path();

    SpawnRecord birth = queue.birth();
    MemberRecord parent = birth != null && birth.parent().group() == group ? birth.parent() : null;
    if (parent != null && parent.isStrict() && group.peers() != null) {
      throw blameParent(
          queue,
          "%s is not one of the group's entities, and in a cluster only those can be members. Keep its state in the entity and spawn it plain, make it an entity too, or put it in another group with MemberOptions.withGroup."
              .formatted(path));
    }
    String entity = entityIn(group, path);
    if (birth != null && parent != null) {
      if (birth.isUndone()) {
        // The spawn never happened, so the id stays free, and the parent will stop this actor.
        return Behaviors.ignore();
      }
      checkRestorable(birth, queue, path);
    }
    String id = entity != null ? entity : Names.checkId(idOf(definition, parent, queue, context));
    return new MemberInterceptor<>(groups, group.claim(id, queue), queue, definition, context)
        .joined();
  }

  private static CheckpointException blameParent(StampingQueue child, String why) {
    CheckpointException refusal = new CheckpointException(why);
    child.blameParent(refusal);
    return refusal;
  }

  private static void checkRestorable(SpawnRecord birth, StampingQueue queue, ActorPath path) {
    MemberRecord parent = birth.parent();
    if (parent.isStrict()) {
      if (!birth.restorable() && birth.letter() != null) {
        throw blameParent(
            queue,
            "%s spawned the member at %s in a handler, and could not do so again after a crash. Make the child's whole behavior, with any supervision, in a static method that calls Checkpointed.actor or Checkpointed.props itself and whose arguments can be stored. Or give the parent MemberOptions.withChildren."
                .formatted(parent, path));
      }
    } else if (!birth.restorable()) {
      throw new CheckpointException(
          "%s spawned the member at %s, and could not do so again after a crash. Give the parent MemberOptions.withChildren, or spawn the child outside Checkpointed.member."
              .formatted(parent, path));
    } else if (path.name().startsWith("$")) {
      throw new CheckpointException(
          "%s spawned the member at %s anonymously, and Pekko would not let it use that name again after a crash. Give the child a name."
              .formatted(parent, path));
    }
  }

  private static String idOf(
      Definition<?> definition,
      @Nullable MemberRecord parent,
      StampingQueue queue,
      ActorContext<?> context) {
    ActorPath path = context.getSelf().path();
    if (definition.id() != null) {
      return definition.id();
    }
    if (definition.isStateless()) {
      return path.toStringWithoutAddress();
    }
    if (parent != null) {
      return parent.idOfChild(path.name());
    }
    ActorPath unstable = queue.unstableName();
    if (unstable != null && !isSpawnedByTest(unstable, context)) {
      throw new CheckpointException(
          "%s is anonymous, or below an anonymous actor, so after a restart another actor could get its state. Spawn it under a name, or give it an id: Checkpointed.actor(id, ...) or Checkpointed.props(id, ...)."
              .formatted(path));
    }
    return path.toStringWithoutAddress();
  }

  /** A test that spawns its actors in the same order again gives them the same names. */
  private static boolean isSpawnedByTest(ActorPath actor, ActorContext<?> context) {
    return actor.parent().toStringWithoutAddress().equals("/user")
        && PlainRun.isTestKit(context.getSystem());
  }

  /** In a cluster, a member is known by its entity type and id, since mail finds it by those. */
  private static @Nullable String entityIn(Group group, ActorPath path) {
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
    return null;
  }
}
