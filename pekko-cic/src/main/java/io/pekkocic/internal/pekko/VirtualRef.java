package io.pekkocic.internal.pekko;

import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorRefProvider;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.InternalActorRef;
import org.apache.pekko.actor.MinimalActorRef;
import org.apache.pekko.dispatch.sysmsg.DeathWatchNotification;
import org.apache.pekko.dispatch.sysmsg.SystemMessage;
import org.apache.pekko.dispatch.sysmsg.Watch;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;

/** A reference with no actor behind it, which hands each message on, on the sender's thread. */
public final class VirtualRef extends InternalActorRef implements MinimalActorRef {
  /** What lies behind the reference. */
  public interface Receiver {
    void receive(Object message, @Nullable ActorRef sender);

    /** Returns the actor that messages go to, if there is one now. */
    default @Nullable ActorRef actor() {
      return null;
    }

    /** Tells whether to answer a watch as a stopped actor does. */
    default boolean hasEnded() {
      return false;
    }
  }

  private final transient ActorRefProvider provider;
  private final ActorPath path;
  private final transient Receiver receiver;

  private VirtualRef(ActorRefProvider provider, ActorPath path, Receiver receiver) {
    this.provider = provider;
    this.path = path;
    this.receiver = receiver;
  }

  /** Returns a reference that equals any other of its kind with the same path. */
  public static ActorRef of(ExtendedActorSystem system, ActorPath path, Receiver receiver) {
    return new VirtualRef(system.provider(), path, receiver);
  }

  public static @Nullable Receiver receiverOf(ActorRef ref) {
    return ref instanceof VirtualRef virtual ? virtual.receiver : null;
  }

  /** Returns the actor that a reference leads to at present, or else the reference. */
  public static ActorRef actorBehind(ActorRef ref) {
    ActorRef actor = ref instanceof VirtualRef virtual ? virtual.receiver.actor() : null;
    return actor != null ? actor : ref;
  }

  public static ActorPath temporaryPath(ExtendedActorSystem system, String name) {
    return system.provider().tempContainer().path().child(name);
  }

  /** Lets other nodes reach a reference that has a temporary path. */
  public static void publish(ActorRef ref) {
    VirtualRef virtual = (VirtualRef) ref;
    virtual.provider.registerTempActor(virtual, virtual.path);
  }

  public static void withdraw(ActorRef ref) {
    VirtualRef virtual = (VirtualRef) ref;
    virtual.provider.unregisterTempActor(virtual.path);
  }

  @Override
  public ActorPath path() {
    return path;
  }

  @Override
  public ActorRefProvider provider() {
    return provider;
  }

  @Override
  public void $bang(Object message, ActorRef sender) {
    receiver.receive(message, sender);
  }

  @Override
  public boolean isTerminated() {
    return false;
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public InternalActorRef getParent() {
    return MinimalActorRef.super.getParent();
  }

  @Override
  public InternalActorRef getChild(Iterator<String> names) {
    return MinimalActorRef.super.getChild(names);
  }

  /** An actor takes a watch for its own only from a reference that equals its own. */
  @Override
  public void sendSystemMessage(SystemMessage message) {
    if (receiver.actor() instanceof InternalActorRef actor && actor.equals(this)) {
      actor.sendSystemMessage(message);
    } else if (message instanceof Watch watch && equals(watch.watchee()) && receiver.hasEnded()) {
      watch.watcher().sendSystemMessage(new DeathWatchNotification(this, false, false));
    }
  }

  // There is no actor to steer.

  @Override
  public void start() {}

  @Override
  public void suspend() {}

  @Override
  public void resume(Throwable cause) {}

  @Override
  public void restart(Throwable cause) {}

  @Override
  public void stop() {}
}
