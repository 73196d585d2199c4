package io.pekkocic.examples.carwash;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import org.apache.pekko.actor.AbstractActorWithStash;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;

/** Washes one car at a time, while the others wait in its stash. */
final class CarWash extends AbstractActorWithStash {
  record Wash() {}

  record Receipt(int number) {}

  private final ActorRef brushes;
  @Saved private int washed;

  static Props props(ActorRef brushes) {
    return Checkpointed.props(Props.create(CarWash.class, () -> new CarWash(brushes)));
  }

  private CarWash(ActorRef brushes) {
    this.brushes = brushes;
  }

  @Override
  public Receive createReceive() {
    return idle();
  }

  private Receive idle() {
    return receiveBuilder()
        .match(
            Wash.class,
            wash -> {
              brushes.tell(new Brushes.Start(), getSelf());
              getContext().become(washing(getSender()));
            })
        .build();
  }

  private Receive washing(ActorRef driver) {
    return receiveBuilder()
        .match(Wash.class, wash -> stash())
        .match(
            Brushes.Finished.class,
            finished -> {
              driver.tell(new Receipt(++washed), getSelf());
              unstashAll();
              getContext().become(idle());
            })
        .build();
  }
}
