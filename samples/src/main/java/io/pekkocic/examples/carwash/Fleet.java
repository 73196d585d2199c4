package io.pekkocic.examples.carwash;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.Terminated;

/** Starts a car wash and some drivers, and adds up their receipts. */
final class Fleet extends AbstractActor {
  record GetReport() {}

  /** At the end, the receipts' numbers are 1, 2, 3 and so on, which their sum shows. */
  record Report(boolean done, int receipts, long sum) {}

  @Saved private int driving;
  @Saved private int receipts;
  @Saved private long sum;

  static Props props(int drivers, int washesEach) {
    return Checkpointed.props(Props.create(Fleet.class, () -> new Fleet(drivers, washesEach)));
  }

  private Fleet(int drivers, int washesEach) {
    ActorRef brushes = getContext().actorOf(Brushes.props(), "brushes");
    ActorRef carWash = getContext().actorOf(CarWash.props(brushes), "car-wash");
    for (int i = 0; i < drivers; i++) {
      getContext().watch(getContext().actorOf(Driver.props(carWash, washesEach), "driver-" + i));
    }
    driving = drivers;
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(CarWash.Receipt.class, this::onReceipt)
        .match(Terminated.class, driver -> driving--)
        .match(
            GetReport.class,
            get -> getSender().tell(new Report(driving <= 0, receipts, sum), getSelf()))
        .build();
  }

  private void onReceipt(CarWash.Receipt receipt) {
    receipts++;
    sum += receipt.number();
  }
}
