package io.pekkocic.internal.classic;

import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.pekko.ClassicContextStandIn;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.time.Duration;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;
import scala.PartialFunction;
import scala.runtime.BoxedUnit;

/** The classic view of a typed member's context, by which it can have classic children. */
final class TypedMembersContext extends ClassicContextStandIn {
  private final org.apache.pekko.actor.typed.javadsl.ActorContext<Object> typed;
  private final ActorContext real;

  @SuppressWarnings("unchecked") // The classic context takes any message for a watch.
  TypedMembersContext(org.apache.pekko.actor.typed.javadsl.ActorContext<?> typed) {
    super(PekkoInternals.classicOf(typed), typed.getSystem().classicSystem());
    this.typed = (org.apache.pekko.actor.typed.javadsl.ActorContext<Object>) typed;
    real = PekkoInternals.classicOf(typed);
    followRealSender();
  }

  @Override
  protected ActorRef onSpawn(Props props, @Nullable String name) {
    return ((Host.Context) typed).actorOf(props, name);
  }

  @Override
  protected void onStopChild(ActorRef child) {
    typed.stop(Adapter.toTyped(child));
  }

  @Override
  protected boolean onStopSelf() {
    return false;
  }

  @Override
  protected void onWatch(ActorRef other, @Nullable Object message) {
    if (message == null) {
      typed.watch(Adapter.toTyped(other));
    } else {
      typed.watchWith(Adapter.toTyped(other), message);
    }
  }

  @Override
  protected void onUnwatch(ActorRef other) {
    typed.unwatch(Adapter.toTyped(other));
  }

  @Override
  protected void onReceiveTimeout(@Nullable Duration timeout) {
    throw new UnsupportedOperationException(
        "Set a typed actor's receive timeout on its typed context.");
  }

  @Override
  protected boolean showsChildren() {
    return true;
  }

  @Override
  public void become(PartialFunction<Object, BoxedUnit> behavior, boolean discardOld) {
    real.become(behavior, discardOld);
  }

  @Override
  public void unbecome() {
    real.unbecome();
  }
}
