package io.pekkocic.internal.pekko;

import java.lang.invoke.VarHandle;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.internal.AbstractSupervisor;
import org.apache.pekko.actor.typed.internal.RestartSupervisor;

/** Reaches the count that Pekko's supervisors keep of their restarts. */
public final class Supervisors {
  private static final VarHandle COUNT =
      PekkoInternals.field(RestartSupervisor.class, "restartCount");
  private static final VarHandle STRATEGY =
      PekkoInternals.field(RestartSupervisor.class, "strategy");

  private Supervisors() {}

  /**
   * Gives one restart back to the supervisor in a started behavior that is about to take this
   * failure, if it has a limit. One without a limit keeps its count, by which its backoff grows.
   */
  public static <T> void refundRestart(Behavior<T> started, Throwable failure) {
    Object taker = null;
    Behavior<T> rest = started;
    for (BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(rest);
        layer != null;
        layer = PekkoInternals.interceptorOf(rest)) {
      if ((Object) layer instanceof AbstractSupervisor<?, ?> supervisor
          && supervisor.isInstanceOfTheThrowableClass(failure)) {
        taker = supervisor;
      }
      rest = PekkoInternals.beneathInterceptor(rest);
    }
    if (taker instanceof RestartSupervisor<?, ?> supervisor
        && !((SupervisorStrategy.RestartOrBackoff) STRATEGY.get(supervisor)).unlimitedRestarts()) {
      COUNT.set(supervisor, Math.max(0, (int) COUNT.get(supervisor) - 1));
    }
  }
}
