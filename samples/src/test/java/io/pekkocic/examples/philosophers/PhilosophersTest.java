package io.pekkocic.examples.philosophers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.apache.pekko.actor.testkit.typed.Effect;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests with Pekko's own kits, which know nothing of checkpoints. */
final class PhilosophersTest {
  private final ActorTestKit kit = ActorTestKit.create();

  @AfterEach
  void stop() {
    kit.shutdownTestKit();
  }

  @Test
  void aHeldForkGoesToTheNextWhenItIsPutDown() {
    BehaviorTestKit<Fork.Command> fork = BehaviorTestKit.create(Fork.create());
    TestInbox<Fork.Taken> first = TestInbox.create();
    TestInbox<Fork.Taken> second = TestInbox.create();

    fork.run(new Fork.Take(first.getRef()));
    fork.run(new Fork.Take(second.getRef()));
    first.expectMessage(new Fork.Taken(0));
    assertThat(second.hasMessages()).isFalse();

    fork.run(new Fork.PutDown(1));
    second.expectMessage(new Fork.Taken(1));
  }

  @Test
  void theTableLaysAForkForEachPhilosopher() {
    BehaviorTestKit<Table.Command> table = BehaviorTestKit.create(Table.create(2, 1));

    assertThat(table.getAllEffects())
        .filteredOn(Effect.Spawned.class::isInstance)
        .map(effect -> ((Effect.Spawned<?>) effect).childName())
        .containsExactly("fork-0", "fork-1", "philosopher-0", "philosopher-1");
  }

  @Test
  void aPhilosopherTakesTheForksInOrderAndLeavesWhenFed() {
    TestProbe<Fork.Command> first = kit.createTestProbe();
    TestProbe<Fork.Command> second = kit.createTestProbe();
    TestProbe<Table.Command> table = kit.createTestProbe();
    var philosopher =
        kit.spawn(
            Philosopher.create(
                new Philosopher.Seat(first.getRef(), second.getRef(), table.getRef(), 1)));

    first.expectMessageClass(Fork.Take.class).replyTo().tell(new Fork.Taken(3));
    second.expectMessageClass(Fork.Take.class).replyTo().tell(new Fork.Taken(7));

    first.expectMessage(new Fork.PutDown(4));
    second.expectMessage(new Fork.PutDown(8));
    table.expectMessage(Table.News.ATE);
    table.expectTerminated(philosopher);
  }

  @Test
  void everyMealUsesTwoForks() {
    ActorRef<Table.Command> table = kit.spawn(Table.create(5, 3));
    TestProbe<Table.Report> reports = kit.createTestProbe();

    Table.Report last =
        await()
            .until(
                () -> {
                  table.tell(new Table.GetReport(reports.getRef()));
                  return reports.receiveMessage();
                },
                Table.Report::done);

    assertThat(last).isEqualTo(new Table.Report(true, 15, 30, 0));
  }
}
