package io.pekkocic.internal.pekko;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ActorSystemImpl;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.Scheduler;
import org.apache.pekko.actor.Terminated;
import scala.concurrent.Future;

/**
 * An actor system as a classic member sees it: the real one in all but its scheduler.
 *
 * <p>A cell's system must be of Pekko's own class, whose constructor would start another system. So
 * this object is allocated without one, and given the real system's parts.
 */
public final class SystemStandIn extends ActorSystemImpl {
  private ActorSystemImpl real;
  private Scheduler scheduler;

  @SuppressWarnings({"NullAway", "UnusedMethod"}) // It never runs.
  private SystemStandIn() {
    super(null, null, null, null, null, null);
  }

  public static ActorSystem of(ActorSystem real, Scheduler scheduler) {
    try {
      Object unsafe = org.apache.pekko.util.Unsafe.class.getField("instance").get(null);
      SystemStandIn standIn =
          (SystemStandIn)
              unsafe
                  .getClass()
                  .getMethod("allocateInstance", Class.class)
                  .invoke(unsafe, SystemStandIn.class);
      for (Field field : ActorSystemImpl.class.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          field.set(standIn, field.get(real));
        }
      }
      standIn.real = (ActorSystemImpl) real;
      standIn.scheduler = scheduler;
      return standIn;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("pekko-cic does not support this version of Pekko: " + e, e);
    }
  }

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public ActorSystem classicSystem() {
    return real;
  }

  @Override
  public ActorRef actorOf(Props props) {
    return TopLevelActors.awaitStarted(real.actorOf(props));
  }

  @Override
  public ActorRef actorOf(Props props, String name) {
    return TopLevelActors.awaitStarted(real.actorOf(props, name));
  }

  // These use the fields that change after a system's start.

  @Override
  public Future<Terminated> terminate() {
    return real.terminate();
  }

  @Override
  public void finalTerminate() {
    real.finalTerminate();
  }

  @Override
  public boolean isTerminating() {
    return real.isTerminating();
  }

  @Override
  public boolean aborting() {
    return real.aborting();
  }

  @Override
  public void abort() {
    real.abort();
  }
}
