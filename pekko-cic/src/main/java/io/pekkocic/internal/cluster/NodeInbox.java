package io.pekkocic.internal.cluster;

import java.time.Duration;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.cluster.sharding.ShardRegion;

/** A node's address. It greets the coordinator again and again, so that a new one finds it too. */
final class NodeInbox extends AbstractActorWithTimers {
  private enum Greet {
    NOW
  }

  private final Node node;
  private final ActorRef coordinator;

  NodeInbox(Node node, ActorRef coordinator) {
    this.node = node;
    this.coordinator = coordinator;
    getTimers().startTimerWithFixedDelay(Greet.NOW, Greet.NOW, Duration.ofMillis(200));
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(byte[].class, packet -> node.received(getSender(), packet))
        .match(ShardRegion.StartEntityAck.class, started -> {})
        .matchEquals(
            Greet.NOW,
            tick -> {
              if (!node.isLeaving()) {
                coordinator.tell(new byte[] {Links.HELLO}, getSelf());
              }
            })
        .build();
  }
}
