package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;
import io.pekkocic.acceptance.Notebook.Command;
import java.io.IOException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What an operator sees. */
final class StatusTest extends LiveTest {
  @Test
  void countsMatchWhatHappenedAndLogsAreQuiet() {
    kit.configure("pekko.cic.protocol = bcs");
    TestProbe<GroupEvent> events = subscribe(GroupEvent.class);
    ActorRef<Command> a = spawn("a");
    ActorRef<Command> b = spawn("b");
    run(a, self -> self.member().checkpoint());
    send(a, b, "forces");
    notes(b);
    kit.commit();

    GroupEvent event = events.receiveMessage();
    GroupStatus status = event.status();
    assertThat(event.kind()).isEqualTo(GroupEvent.Kind.COMMITTED);
    assertThat(status.group()).isEqualTo("default");
    assertThat(status.isHealthy()).isTrue();
    assertThat(status.storedLine()).hasValue(1);
    assertThat(status.storedLineAge()).isZero();
    assertThat(status.waitingFor()).isEmpty();
    assertThat(status.basicCheckpoints()).isEqualTo(3);
    assertThat(status.forcedCheckpoints()).isEqualTo(1);
    assertThat(status.outsideInputs()).isEqualTo(3);
    assertThat(status.retainedMessages()).isZero();
    assertThat(status.commits()).isEqualTo(1);
    assertThat(status.lastCommitBytes()).isPositive().isEqualTo(status.committedBytes());
    assertThat(status.lastCommitTime()).isPositive();
    assertThat(status.lastFailure()).isEmpty();
    assertThat(status.lastRecovery()).isEmpty();
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void itNamesTheMemberThatTheLineWaitsFor() {
    notes(spawn("prompt"));
    Hold stuck = block(spawn("stuck"));
    CompletionStage<Done> commit = kit.group().commit();

    eventually(() -> assertThat(status().waitingFor()).containsExactly("stuck"));
    assertThat(status().storedLineAge()).isPositive();
    stuck.release();
    result(commit);
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void aRollbackIsAnEventWithItsCause(Supervision.Side side) {
    TestProbe<GroupEvent> events = subscribe(GroupEvent.class);
    AtomicBoolean failed = new AtomicBoolean();
    Supervision supervision = new Supervision(SupervisorStrategy.restart(), side);
    Behavior<String> throwsChecked =
        Behaviors.receiveMessage(
            text -> {
              if (!failed.getAndSet(true)) {
                throw new IOException(text);
              }
              return Behaviors.same();
            });
    kit.actors()
        .spawn(supervision.outside(Checkpointed.stateless(supervision.inside(throwsChecked))), "a")
        .tell("on purpose");

    GroupEvent event = events.receiveMessage();
    assertThat(event.kind()).isEqualTo(GroupEvent.Kind.ROLLED_BACK);
    assertThat(event.status().rollbacks()).isEqualTo(1);
    assertThat(event.status().lastFailure().orElseThrow())
        .contains("/user/a", "IOException: on purpose");
  }

  @Test
  void aRecoveryIsAnEventAndSoAreMembersThatNobodyClaims() {
    notes(spawn("a"));
    notes(spawn("b"));
    kit.shutdown();
    kit.configure("pekko.cic.recovery.claim-timeout = 10ms");
    TestProbe<GroupEvent> events = subscribe(GroupEvent.class);
    kit.group();

    GroupEvent recovered = events.receiveMessage();
    assertThat(recovered.kind()).isEqualTo(GroupEvent.Kind.RECOVERED);
    assertThat(recovered.status().lastRecovery().orElseThrow().members()).isEqualTo(2);
    GroupEvent delayed = events.receiveMessage();
    assertThat(delayed.kind()).isEqualTo(GroupEvent.Kind.DELAYED);
    assertThat(delayed.description()).contains("\"a\"", "\"b\"", "CheckpointGroup.forget");
  }

  @Test
  void aStoreFailureIsAnEventThatNamesGroupLineAndStore() {
    ActorRef<Command> a = spawn("a");
    notes(a);
    kit.commit();
    TestProbe<GroupEvent> events = subscribe(GroupEvent.class);
    kit.store().failWrites();
    tell(a, self -> self.member().afterCommit(() -> {}));

    GroupEvent event = events.receiveMessage();
    assertThat(event.kind()).isEqualTo(GroupEvent.Kind.FAILED);
    assertThat(event.status().isHealthy()).isFalse();
    assertThat(event.description()).contains("\"default\"", "line 1", "test-store");
  }
}
