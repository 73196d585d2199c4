package io.pekkocic.internal.group;

import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * An actor that a restored member is about to spawn again. Its path is chosen beforehand, down to
 * the incarnation, so that states can refer to it at once, and such references equal the real one.
 */
public final class PromisedActor implements MemberRecord.Promise {
  private final ExtendedActorSystem system;
  private final ActorPath path;
  private final @Nullable MemberRecord member;
  private final VirtualRef.Receiver meanwhile;
  private volatile @Nullable ActorRef spawned;

  /** Promises a member, as a child of the actor at {@code parent}. */
  public PromisedActor(ActorPath parent, String name, MemberRecord member) {
    this(Group.of(member), parent, name, member, (message, sender) -> {});
  }

  /** Promises an outsider, whose mail {@code meanwhile} keeps. */
  public PromisedActor(Group group, ActorPath parent, String name, VirtualRef.Receiver meanwhile) {
    this(group, parent, name, null, meanwhile);
  }

  private PromisedActor(
      Group group,
      ActorPath parent,
      String name,
      @Nullable MemberRecord member,
      VirtualRef.Receiver meanwhile) {
    this.meanwhile = meanwhile;
    this.system = (ExtendedActorSystem) group.system().classicSystem();
    this.path = ChildActors.newPath(parent, name);
    this.member = member;
  }

  public static @Nullable PromisedActor of(MemberRecord member) {
    return (PromisedActor) member.promised();
  }

  public ActorPath path() {
    return path;
  }

  public void spawned(ActorRef actor) {
    spawned = actor;
  }

  public boolean isKept() {
    return spawned != null;
  }

  public ActorRef ref() {
    ActorRef actor = spawned;
    return actor != null ? actor : VirtualRef.of(system, path, new Forwarder(false));
  }

  /** Returns a way to the member's message adapter. Pekko names those, so it equals no other. */
  ActorRef adapter() {
    return VirtualRef.of(system, path.child("$$promised-adapter"), new Forwarder(true));
  }

  private final class Forwarder implements StandIn {
    private final boolean adapted;

    Forwarder(boolean adapted) {
      this.adapted = adapted;
    }

    @Override
    public StoredRef stored() {
      return member == null
          ? new StoredRef(StoredRef.Kind.OTHER, path.toSerializationFormat())
          : new StoredRef(
              adapted ? StoredRef.Kind.MESSAGE_ADAPTER : StoredRef.Kind.MEMBER, member.id());
    }

    @Override
    public @Nullable ActorRef actor() {
      return adapted ? null : spawned;
    }

    @Override
    public void receive(Object message, @Nullable ActorRef sender) {
      ActorRef actor = spawned;
      if (actor != null) {
        actor.tell(adapted ? PekkoInternals.forAdapter(message) : message, sender);
      } else if (member != null) {
        Group.of(member).mail().send(Group.of(member), member.id(), message, adapted, sender);
      } else {
        meanwhile.receive(message, sender);
      }
    }
  }
}
