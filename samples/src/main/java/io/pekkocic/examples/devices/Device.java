package io.pekkocic.examples.devices;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** A meter that reads 1, 2, 3 and so on. When its battery is flat, it stops without an answer. */
final class Device extends AbstractBehavior<Device.Read> {
  record Read(ActorRef<Reading> replyTo) {}

  record Reading(String deviceId, int value) {}

  private final String id;
  private final int battery;
  @Saved private int value;

  static Behavior<Read> create(String id, int battery) {
    return Checkpointed.actor(Behaviors.setup(context -> new Device(context, id, battery)));
  }

  private Device(ActorContext<Read> context, String id, int battery) {
    super(context);
    this.id = id;
    this.battery = battery;
  }

  @Override
  public Receive<Read> createReceive() {
    return newReceiveBuilder().onMessage(Read.class, this::onRead).build();
  }

  private Behavior<Read> onRead(Read read) {
    if (value == battery) {
      return Behaviors.stopped();
    }
    read.replyTo().tell(new Reading(id, ++value));
    return this;
  }
}
