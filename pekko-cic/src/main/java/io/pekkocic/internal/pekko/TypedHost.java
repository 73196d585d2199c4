package io.pekkocic.internal.pekko;

import java.util.Optional;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.internal.adapter.ActorAdapter;
import scala.Option;
import scala.PartialFunction;
import scala.runtime.BoxedUnit;

/**
 * A classic actor that runs a typed behavior, as Pekko's own adapter does. Unlike that one, it can
 * have any supervisor strategy, and a typed parent restarts it as it would any classic actor.
 */
public abstract class TypedHost extends AbstractActor {
  private final ActorAdapter<Object> adapter;

  protected TypedHost(Behavior<Object> behavior) {
    adapter = ClassicInternals.construct(getContext(), () -> new ActorAdapter<>(behavior, false));
  }

  @Override
  public final Receive createReceive() {
    return emptyBehavior();
  }

  @Override
  public final void aroundReceive(PartialFunction<Object, BoxedUnit> receive, Object message) {
    adapter.aroundReceive(receive, message);
  }

  @Override
  public final void preStart() {
    adapter.aroundPreStart();
  }

  @Override
  public void preRestart(Throwable reason, Optional<Object> message) {
    adapter.aroundPreRestart(reason, Option.empty());
  }

  @Override
  public void postRestart(Throwable reason) {
    adapter.aroundPostRestart(reason);
  }

  @Override
  public final void postStop() {
    adapter.aroundPostStop();
  }
}
