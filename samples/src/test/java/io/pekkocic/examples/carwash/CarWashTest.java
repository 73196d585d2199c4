package io.pekkocic.examples.carwash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.testkit.javadsl.TestKit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests with Pekko's own kit, which knows nothing of checkpoints. */
final class CarWashTest {
  // An application would put this in its tests' application.conf. Other tests here need it off.
  private final ActorSystem system =
      ActorSystem.create("CarWashTest", ConfigFactory.parseString("pekko.cic.run-plain = on"));

  @AfterEach
  void stop() {
    TestKit.shutdownActorSystem(system);
  }

  @Test
  void carsAreWashedInTurn() {
    TestKit brushes = new TestKit(system);
    TestKit first = new TestKit(system);
    TestKit second = new TestKit(system);
    ActorRef carWash = system.actorOf(CarWash.props(brushes.getRef()));

    first.send(carWash, new CarWash.Wash());
    second.send(carWash, new CarWash.Wash());
    for (int car = 0; car < 2; car++) {
      brushes.expectMsg(new Brushes.Start());
      brushes.reply(new Brushes.Finished());
    }

    first.expectMsg(new CarWash.Receipt(1));
    second.expectMsg(new CarWash.Receipt(2));
  }

  @Test
  void aDriverHandsOverTheLastReceiptAndStops() {
    TestKit parent = new TestKit(system);
    TestKit carWash = new TestKit(system);
    ActorRef driver = parent.watch(parent.childActorOf(Driver.props(carWash.getRef(), 1)));

    carWash.expectMsg(new CarWash.Wash());
    carWash.reply(new CarWash.Receipt(9));

    parent.expectMsg(new CarWash.Receipt(9));
    parent.expectTerminated(driver);
  }

  @Test
  void everyReceiptIsGivenOutOnce() {
    TestKit reports = new TestKit(system);
    ActorRef fleet = system.actorOf(Fleet.props(4, 3));

    Fleet.Report last =
        await()
            .until(
                () -> {
                  reports.send(fleet, new Fleet.GetReport());
                  return reports.expectMsgClass(Fleet.Report.class);
                },
                Fleet.Report::done);

    assertThat(last).isEqualTo(new Fleet.Report(true, 12, 78));
  }
}
