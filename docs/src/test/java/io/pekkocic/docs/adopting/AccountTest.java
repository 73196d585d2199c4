package io.pekkocic.docs.adopting;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupEvent;
import io.pekkocic.docs.adopting.Account.Deposit;
import io.pekkocic.micrometer.CheckpointMetrics;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.eventstream.EventStream;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class AccountTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void anAnsweredDepositSurvivesAndIsNotTakenTwice() {
    TestProbe<Long> client = kit.probe(Long.class);
    kit.spawn(Account.create(), "alice").tell(new Deposit(1, 100, client.ref()));
    client.expectMessage(100L);

    ActorRef<Deposit> alice =
        kit.crashAndRecover(actors -> actors.spawn(Account.create(), "alice"));

    client = kit.probe(Long.class);
    alice.tell(new Deposit(2, 20, client.ref()));
    alice.tell(new Deposit(2, 20, client.ref()));
    client.expectMessage(120L);
    client.expectMessage(120L);
    kit.assertNoOutsideInput(Deposit.class);
    assertThat(kit.history()).hasNoUselessCheckpoints();
  }

  @Test
  void theAnswerWaitsForTheStore() {
    ActorRef<Deposit> alice = kit.spawn(Account.create(), "alice");
    TestProbe<Long> client = kit.probe(Long.class);
    kit.commit();

    kit.store().failWrites();
    alice.tell(new Deposit(1, 100, client.ref()));
    client.expectNoMessage();

    kit.store().heal();
    client.expectMessage(100L);
  }

  @Test
  void aSupervisedAccountCarriesOnAfterADepositThatAlwaysFails() {
    Behavior<Deposit> supervised =
        Behaviors.supervise(Account.create()).onFailure(SupervisorStrategy.restart());
    ActorRef<Deposit> alice = kit.spawn(supervised);
    TestProbe<Long> client = kit.probe(Long.class);

    alice.tell(new Deposit(1, 100, client.ref()));
    alice.tell(new Deposit(2, Long.MAX_VALUE, client.ref()));
    alice.tell(new Deposit(2, 20, client.ref()));

    client.expectMessage(100L);
    client.expectMessage(120L);
    assertThat(kit.group().status().rollbacks()).isEqualTo(5);
  }

  @Test
  void anOperatorSeesTheCommit() {
    ActorSystem<?> system = kit.actors().system();
    MeterRegistry registry = new SimpleMeterRegistry();
    TestProbe<GroupEvent> events = kit.probe(GroupEvent.class);
    ActorRef<GroupEvent> listener = events.ref();

    new CheckpointMetrics(CheckpointGroup.get(system)).bindTo(registry);
    system.eventStream().tell(new EventStream.Subscribe<>(GroupEvent.class, listener));

    ActorRef<Deposit> alice = kit.spawn(Account.create(), "alice");
    // The subscription is a message too, so the first commits may come before it.
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              alice.tell(new Deposit(1, 100, system.ignoreRef()));
              kit.commit();
              GroupEvent event = events.receiveMessage(Duration.ofMillis(100));
              assertThat(event.kind()).isEqualTo(GroupEvent.Kind.COMMITTED);
            });
    assertThat(registry.get("pekko.cic.commits").functionCounter().count()).isPositive();
  }
}
