package io.pekkocic.examples.workers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.apache.pekko.actor.testkit.typed.Effect;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests with Pekko's own kits, which know nothing of checkpoints. */
final class WorkersTest {
  private final ActorTestKit kit = ActorTestKit.create();

  @AfterEach
  void stop() {
    kit.shutdownTestKit();
  }

  @Test
  void aWorkerRegistersAndAnswersAfterAWhile() {
    BehaviorTestKit<Worker.Command> worker = BehaviorTestKit.create(Worker.create());
    TestInbox<Long> squares = TestInbox.create();
    worker.receptionistInbox().expectMessage(Receptionist.register(Worker.KEY, worker.getRef()));

    worker.run(new Worker.Square(7, squares.getRef()));
    assertThat(squares.hasMessages()).isFalse();

    Effect.Scheduled<?> later = worker.expectEffectClass(Effect.Scheduled.class);
    worker.run((Worker.Command) later.message());
    squares.expectMessage(49L);
  }

  @Test
  void theFrontEndAsksAgainWhenThereIsNoAnswer() {
    TestProbe<Worker.Command> worker = kit.createTestProbe();
    ActorRef<FrontEnd.Command> frontEnd = kit.spawn(FrontEnd.create(worker.getRef(), 1));

    Worker.Square ignored = worker.expectMessageClass(Worker.Square.class);
    Worker.Square again = worker.expectMessageClass(Worker.Square.class, Duration.ofSeconds(10));
    again.replyTo().tell(5L);

    assertThat(again.number()).isEqualTo(ignored.number());
    assertThat(lastReportOf(frontEnd)).isEqualTo(new FrontEnd.Report(true, 1, 5));
  }

  @Test
  void everyResultIsAddedOnce() {
    assertThat(lastReportOf(kit.spawn(Service.create(3, 10))))
        .isEqualTo(new FrontEnd.Report(true, 10, 385));
  }

  private FrontEnd.Report lastReportOf(ActorRef<FrontEnd.Command> frontEnd) {
    TestProbe<FrontEnd.Report> reports = kit.createTestProbe();
    return await()
        .until(
            () -> {
              frontEnd.tell(new FrontEnd.GetReport(reports.getRef()));
              return reports.receiveMessage();
            },
            FrontEnd.Report::done);
  }
}
