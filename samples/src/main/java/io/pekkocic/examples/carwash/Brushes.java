package io.pekkocic.examples.carwash;

import io.pekkocic.Checkpointed;
import java.time.Duration;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;

/** Runs for a while, and then tells whoever started it. */
final class Brushes extends AbstractActorWithTimers {
  private static final Duration WASHING_TIME = Duration.ofMillis(5);

  record Start() {}

  record Finished() {}

  private record TimeIsUp(ActorRef operator) {}

  static Props props() {
    return Checkpointed.props(Props.create(Brushes.class, Brushes::new));
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(
            Start.class,
            start -> getTimers().startSingleTimer("wash", new TimeIsUp(getSender()), WASHING_TIME))
        .match(TimeIsUp.class, up -> up.operator().tell(new Finished(), getSelf()))
        .build();
  }
}
