package io.pekkocic.examples.workers;

import io.pekkocic.Checkpointed;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;

/** Squares numbers, which takes it a while. */
final class Worker {
  static final ServiceKey<Command> KEY = ServiceKey.create(Command.class, "worker");

  private static final Duration WORKING_TIME = Duration.ofMillis(20);

  sealed interface Command {}

  record Square(long number, ActorRef<Long> replyTo) implements Command {}

  private record Finish(Square job) implements Command {}

  private Worker() {}

  static Behavior<Command> create() {
    return Checkpointed.actor(Behaviors.setup(Worker::register));
  }

  private static Behavior<Command> register(ActorContext<Command> context) {
    context.getSystem().receptionist().tell(Receptionist.register(KEY, context.getSelf()));
    return Behaviors.receive(Command.class)
        .onMessage(
            Square.class,
            job -> {
              context.scheduleOnce(WORKING_TIME, context.getSelf(), new Finish(job));
              return Behaviors.same();
            })
        .onMessage(
            Finish.class,
            finish -> {
              finish.job().replyTo().tell(finish.job().number() * finish.job().number());
              return Behaviors.same();
            })
        .build();
  }
}
