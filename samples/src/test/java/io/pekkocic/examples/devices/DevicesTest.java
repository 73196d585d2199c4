package io.pekkocic.examples.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.testkit.typed.Effect;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.ManualTime;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests with Pekko's own kits, which know nothing of checkpoints. */
final class DevicesTest {
  private ActorTestKit kit;

  @AfterEach
  void stop() {
    if (kit != null) {
      kit.shutdownTestKit();
    }
  }

  @Test
  void aDeviceStopsWhenItsBatteryIsFlat() {
    BehaviorTestKit<Device.Read> device = BehaviorTestKit.create(Device.create("a", 1));
    TestInbox<Device.Reading> readings = TestInbox.create();

    device.run(new Device.Read(readings.getRef()));
    device.run(new Device.Read(readings.getRef()));

    assertThat(readings.getAllReceived()).containsExactly(new Device.Reading("a", 1));
    assertThat(device.isAlive()).isFalse();
  }

  @Test
  void theManagerWatchesItsDevicesAndSpawnsAnActorForAQuery() {
    var manager =
        BehaviorTestKit.create(
            DeviceManager.create(TestInbox.<DeviceManager.Gone>create().getRef()));

    manager.run(new DeviceManager.Install("a", 1));
    manager.run(new DeviceManager.ReadAll(TestInbox.<Query.Answer>create().getRef()));

    assertThat(manager.getAllEffects())
        .hasExactlyElementsOfTypes(
            Effect.Spawned.class, Effect.WatchedWith.class, Effect.SpawnedAnonymous.class);
  }

  @Test
  void aQueryLeavesOutAStoppedDeviceAndNamesASilentOne() {
    kit = ActorTestKit.create(ManualTime.config());
    TestProbe<Device.Read> stopping = kit.createTestProbe();
    TestProbe<Device.Read> replying = kit.createTestProbe();
    TestProbe<Query.Answer> answers = kit.createTestProbe();

    kit.spawn(
        Query.create(Map.of("a", stopping.getRef(), "b", replying.getRef()), answers.getRef()));
    replying.receiveMessage().replyTo().tell(new Device.Reading("b", 7));
    stopping.stop();
    answers.expectMessage(new Query.Answer(Map.of("b", 7), Set.of()));

    var query = kit.spawn(Query.create(Map.of("b", replying.getRef()), answers.getRef()));
    replying.receiveMessage();
    ManualTime.get(kit.system()).timePasses(Duration.ofDays(2));
    answers.expectMessage(new Query.Answer(Map.of(), Set.of("b")));
    answers.expectTerminated(query);
  }

  @Test
  void aSurveyCountsEveryReadingOnce() {
    kit = ActorTestKit.create();
    ActorRef<Survey.Command> survey = kit.spawn(Survey.create(6));
    TestProbe<Survey.Report> reports = kit.createTestProbe();

    Survey.Report last =
        await()
            .until(
                () -> {
                  survey.tell(new Survey.GetReport(reports.getRef()));
                  return reports.receiveMessage();
                },
                Survey.Report::done);

    assertThat(last).isEqualTo(new Survey.Report(true, 6, 60, 0));
  }
}
