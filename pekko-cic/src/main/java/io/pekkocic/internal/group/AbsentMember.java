package io.pekkocic.internal.group;

import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * Stands behind a restored reference to a member that has no actor. What members send through it is
 * kept, and reaches the member should it start after all.
 */
record AbsentMember(MemberRecord member, boolean adapted) implements StandIn {

  /** Returns the reference. All those to one member are equal, though not to its actor's. */
  ActorRef toRef() {
    member.markAddressedById();
    ExtendedActorSystem system = (ExtendedActorSystem) Group.of(member).system().classicSystem();
    ActorPath path = DeadReferences.to(Group.of(member).system(), member.id()).path();
    return VirtualRef.of(system, adapted ? path.child("$$absent-adapter") : path, this);
  }

  @Override
  public StoredRef stored() {
    return new StoredRef(
        adapted ? StoredRef.Kind.MESSAGE_ADAPTER : StoredRef.Kind.MEMBER, member.id());
  }

  @Override
  public @Nullable ActorRef actor() {
    Endpoint actor = member.endpoint();
    return adapted || actor == null || actor.isStopped() ? null : ActorEndpoint.refOf(actor);
  }

  @Override
  public boolean hasEnded() {
    return !member.hasActor();
  }

  @Override
  public void receive(Object message, @Nullable ActorRef sender) {
    ActorRef actor = actor();
    if (actor != null) {
      actor.tell(message, sender);
    } else {
      Group.of(member).mail().send(Group.of(member), member.id(), message, adapted);
    }
  }
}
