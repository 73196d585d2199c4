package io.pekkocic.examples.carwash;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.time.Duration;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;

/** Drives about, has the car washed, and hands the receipt to its parent. At last it stops. */
final class Driver extends AbstractActorWithTimers {
  private static final Duration DRIVING_TIME = Duration.ofMillis(10);

  private record Dirty() {}

  private final ActorRef carWash;
  @Saved private int washesLeft;

  static Props props(ActorRef carWash, int washes) {
    return Checkpointed.props(Props.create(Driver.class, () -> new Driver(carWash, washes)));
  }

  private Driver(ActorRef carWash, int washes) {
    this.carWash = carWash;
    washesLeft = washes;
  }

  @Override
  public void preStart() {
    drive();
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(Dirty.class, dirty -> carWash.tell(new CarWash.Wash(), getSelf()))
        .match(CarWash.Receipt.class, this::onReceipt)
        .build();
  }

  private void onReceipt(CarWash.Receipt receipt) {
    getContext().getParent().tell(receipt, getSelf());
    if (--washesLeft == 0) {
      getContext().stop(getSelf());
    } else {
      drive();
    }
  }

  private void drive() {
    getTimers().startSingleTimer("drive", new Dirty(), DRIVING_TIME);
  }
}
