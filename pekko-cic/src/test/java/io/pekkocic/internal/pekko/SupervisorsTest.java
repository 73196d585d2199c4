package io.pekkocic.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;

final class SupervisorsTest {
  private final RuntimeException thrown = new IllegalStateException("on purpose");

  @Test
  void aRefundGivesOneRestartBackToTheSupervisorThatTakesTheFailure() {
    Behavior<String> failing =
        Behaviors.receiveMessage(
            message -> {
              throw thrown;
            });
    SupervisorStrategy once = SupervisorStrategy.restart().withLimit(1, Duration.ofHours(1));
    BehaviorTestKit<String> actor =
        BehaviorTestKit.create(
            Behaviors.supervise(failing).onFailure(IllegalStateException.class, once));
    actor.run("uses up the limit");

    Supervisors.refundRestart(actor.currentBehavior(), thrown);
    actor.run("is restarted all the same");
    assertThat(actor.isAlive()).isTrue();

    Supervisors.refundRestart(actor.currentBehavior(), new ArithmeticException("not its kind"));
    assertThatThrownBy(() -> actor.run("is over the limit")).isSameAs(thrown);
  }
}
