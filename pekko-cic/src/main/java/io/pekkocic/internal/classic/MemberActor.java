package io.pekkocic.internal.classic;

import io.pekkocic.internal.pekko.ClassicInternals;
import io.pekkocic.internal.pekko.TypedHost;
import java.util.Optional;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.SupervisorStrategy;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/** The actor that Pekko runs for a classic member. The user's actors come and go inside it. */
final class MemberActor extends TypedHost {
  private @Nullable ClassicBehavior latest;
  private @Nullable Throwable failure;

  MemberActor(Behavior<Object> joining) {
    super(joining);
  }

  static @Nullable MemberActor at(ActorRef self) {
    return ClassicInternals.instanceOf(self) instanceof MemberActor actor ? actor : null;
  }

  @Nullable ClassicBehavior latest() {
    return latest;
  }

  void runs(ClassicBehavior behavior) {
    latest = behavior;
  }

  /** Returns, once, why the parent is restarting this actor, if it is. */
  @Nullable Throwable takeFailure() {
    Throwable taken = failure;
    failure = null;
    return taken;
  }

  @Override
  public void preRestart(Throwable reason, Optional<Object> message) {
    failure = reason;
    super.preRestart(reason, message);
  }

  @Override
  public void postRestart(Throwable reason) {
    failure = reason;
    super.postRestart(reason);
  }

  @Override
  public SupervisorStrategy supervisorStrategy() {
    SupervisorStrategy own = latest == null ? null : latest.supervisorStrategy();
    return own != null ? own : super.supervisorStrategy();
  }
}
