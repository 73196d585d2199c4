package io.pekkocic.internal.pekko;

import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.actor.SystemGuardian;

/**
 * Keeps system actors, and so the store, running for a last task after all user actors have
 * stopped. When the guardian stops itself, Pekko does not wait for coordinated shutdown.
 */
public final class TerminationHook extends AbstractActor {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Supplier<CompletionStage<?>> task;

  private TerminationHook(Supplier<CompletionStage<?>> task) {
    this.task = task;
  }

  public static void register(ActorSystem system, Supplier<CompletionStage<?>> task) {
    ExtendedActorSystem extended = (ExtendedActorSystem) system;
    Props props = Props.create(TerminationHook.class, () -> new TerminationHook(task));
    ActorRef hook = extended.systemActorOf(props, "cicTermination-" + UUID.randomUUID());
    extended.systemGuardian().tell(SystemGuardian.RegisterTerminationHook$.MODULE$, hook);
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .matchEquals(SystemGuardian.TerminationHook$.MODULE$, stopping -> runTask())
        .match(ReceiveTimeout.class, timeout -> getContext().stop(getSelf()))
        .build();
  }

  /** The system guardian watches its hooks, so stopping is the answer. */
  private void runTask() {

    ActorRef self = getSelf();
    getContext().setReceiveTimeout(PATIENCE);
    var unused =
        task.get().whenComplete((result, failure) -> self.tell(PoisonPill.getInstance(), self));
  }
}
