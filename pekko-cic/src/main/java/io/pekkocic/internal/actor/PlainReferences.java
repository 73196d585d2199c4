package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.StandIn;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.Objects;
import java.util.function.Function;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.InternalActorRef;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** Leads a stored reference to an actor that is no member to the actor that has its path now. */
final class PlainReferences implements Relinker {
  // Long enough for a guardian to spawn its actors. Only a reference found in time equals theirs.
  private static final long PATIENCE = 1_000 * Clock.MILLISECOND;

  private final MemberRecord self;
  private final ActorContext<?> context;
  private final Function<String, @Nullable ActorRef<?>> ownChild;

  /**
   * {@code ownChild} gives, by name, the plain children that the actor has or is about to spawn.
   */
  PlainReferences(
      MemberRecord self,
      ActorContext<?> context,
      Function<String, @Nullable ActorRef<?>> ownChild) {
    this.self = self;
    this.context = context;
    this.ownChild = ownChild;
  }

  @Override
  public ActorRef<?> relink(ActorRef<?> ref) throws NotStartedException {
    if (!PekkoInternals.hasClassicRef(ref)) {
      return ref;
    }
    ActorPath path = ref.path();
    ActorRef<?> own = ownInCluster(path);
    if (own != null) {
      return own;
    }
    String here = context.getSelf().path().toStringWithoutAddress();
    if (path.parent().toStringWithoutAddress().equals(here)) {
      ActorRef<?> child = ownChild.apply(path.name());
      return child != null ? child : ref;
    }
    if (!RunningActors.isUnresolved(Adapter.toClassic(ref)) || !isStable(path)) {
      return ref;
    }
    ByPath byPath = new ByPath(classicSystem(), path.toStringWithoutAddress());
    org.apache.pekko.actor.ActorRef actor = byPath.actor();
    if (actor != null) {
      return Adapter.toTyped(actor);
    }
    boolean descendant = path.toStringWithoutAddress().startsWith(here + "/");
    if (!descendant && Clock.now() < Group.of(self).recoveredAt() + PATIENCE) {
      throw new NotStartedException(path);
    }
    return Adapter.toTyped(VirtualRef.of(classicSystem(), path, byPath));
  }

  /** In a cluster, a stored reference to this very entity comes back as a stand-in. */
  private @Nullable ActorRef<?> ownInCluster(ActorPath path) {
    Peers peers = Group.of(self).peers();
    StoredRef address = peers == null ? null : peers.addressOf(path);
    if (address == null || !address.target().equals(self.id())) {
      return null;
    }
    return address.kind() == StoredRef.Kind.MEMBER
        ? context.getSelf()
        : BehaviorRunner.adapterOf(context);
  }

  private ExtendedActorSystem classicSystem() {
    return (ExtendedActorSystem) context.getSystem().classicSystem();
  }

  /** Pekko gives anonymous and temporary actors names that others will have in the next run. */
  private static boolean isStable(ActorPath path) {
    String text = path.toStringWithoutAddress();
    return (text.startsWith("/user") || text.startsWith("/system/")) && !text.contains("/$");
  }

  private record ByPath(ExtendedActorSystem system, String path) implements StandIn {
    @Override
    public StoredRef stored() {
      return new StoredRef(StoredRef.Kind.OTHER, system.provider().getDefaultAddress() + path);
    }

    @Override
    public org.apache.pekko.actor.@Nullable ActorRef actor() {
      org.apache.pekko.actor.ActorRef found =
          system.provider().resolveActorRef(system.provider().rootPath().address() + path);
      return found instanceof InternalActorRef && !RunningActors.isUnresolved(found) ? found : null;
    }

    @Override
    public void receive(Object message, org.apache.pekko.actor.@Nullable ActorRef sender) {
      org.apache.pekko.actor.ActorRef actor = actor();
      if (actor != null) {
        actor.tell(message, sender);
        return;
      }
      // Addressed below the live parent, it waits there if that is about to spawn the child again.
      int slash = path.lastIndexOf('/');
      org.apache.pekko.actor.ActorRef parent = new ByPath(system, path.substring(0, slash)).actor();
      org.apache.pekko.actor.ActorRef recipient =
          parent == null
              ? system.deadLetters()
              : VirtualRef.of(system, parent.path().child(path.substring(slash + 1)), this);
      system
          .deadLetters()
          .tell(
              new DeadLetter(
                  message, Objects.requireNonNullElse(sender, system.deadLetters()), recipient),
              sender);
    }
  }
}
