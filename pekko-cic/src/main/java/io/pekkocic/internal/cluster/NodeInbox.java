package io.pekkocic.internal.cluster;

import java.time.Duration;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorIdentity;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;

/** A node's address. It greets the coordinator again and again, so that a new one finds it too. */
final class NodeInbox extends AbstractActorWithTimers {
  private static final Duration GREETING_INTERVAL = Duration.ofMillis(200);

  /** The first message. Nobody else knows this actor before it has greeted. */
  record Open(Node node, ActorRef coordinator) implements NoSerializationVerificationNeeded {}

  private enum Greet implements NoSerializationVerificationNeeded {
    NOW
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder().match(Open.class, this::open).build();
  }

  private void open(Open open) {
    getTimers().startTimerWithFixedDelay(Greet.NOW, Greet.NOW, GREETING_INTERVAL);
    getContext()
        .become(
            receiveBuilder()
                .match(byte[].class, packet -> open.node().received(getSender(), packet))
                .match(ActorIdentity.class, awake -> {})
                .matchEquals(Greet.NOW, tick -> greet(open))
                .build());
  }

  private void greet(Open open) {
    if (!open.node().isLeaving()) {
      open.coordinator().tell(new byte[] {Links.HELLO}, getSelf());
    }
  }
}
