package io.pekkocic.internal.pekko;

import java.util.function.Consumer;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorRefProvider;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.InternalActorRef;
import org.apache.pekko.actor.MinimalActorRef;
import org.apache.pekko.dispatch.sysmsg.SystemMessage;
import scala.collection.Iterator;

/** A reference with no actor behind it, which hands each message on, on the sender's thread. */
public final class VirtualRef extends InternalActorRef implements MinimalActorRef {
  private final transient ActorRefProvider provider;
  private final ActorPath path;
  private final transient Consumer<Object> receiver;

  private VirtualRef(ActorRefProvider provider, ActorPath path, Consumer<Object> receiver) {
    this.provider = provider;
    this.path = path;
    this.receiver = receiver;
  }

  /** Returns a reference that equals any other of its kind with the same path. */
  public static ActorRef of(ExtendedActorSystem system, ActorPath path, Consumer<Object> receiver) {
    return new VirtualRef(system.provider(), path, receiver);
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
    receiver.accept(message);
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

  // There is no actor to watch or to steer.

  @Override
  public void sendSystemMessage(SystemMessage message) {}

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
