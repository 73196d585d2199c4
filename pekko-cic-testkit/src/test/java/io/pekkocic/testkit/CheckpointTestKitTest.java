package io.pekkocic.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class CheckpointTestKitTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void aNamedActorHasTheSamePathAfterACrash() {
    var before = kit.spawn(sink(), "sink").path();
    kit.crash();

    assertThat(before.name()).isEqualTo("sink");
    assertThat(kit.spawn(sink(), "sink").path()).isEqualTo(before);
  }

  @Test
  void outsideInputIsFoundInEverySystemOfOneTest() {
    handle("before the crash");
    kit.crash();
    assertThatThrownBy(kit::assertNoOutsideInput).hasMessageContainingAll("1 messages", "String");

    handle(1);
    kit.shutdown();
    handle(2L);
    assertThatThrownBy(kit::assertNoOutsideInput)
        .hasMessageContainingAll("3 messages", "String", "Integer", "Long");
    kit.assertNoOutsideInput(String.class, Number.class);

    kit.close();
    kit.assertNoOutsideInput();
  }

  @Test
  void anotherRecorderCannotReplaceTheKits() {
    assertThatIllegalStateException()
        .isThrownBy(() -> new HistoryRecorder().attach(kit.actors().system()))
        .withMessageContaining("has another recorder");

    handle("recorded");
    assertThat(kit.history().processes()).containsExactly("/user/sink");
  }

  @Test
  void aSystemTakesOneRecorderAnyNumberOfTimes() {
    ActorTestKit own = ActorTestKit.create();
    try {
      HistoryRecorder recorder = new HistoryRecorder();
      recorder.attach(own.system());
      recorder.attach(own.system());

      assertThatIllegalStateException()
          .isThrownBy(() -> new HistoryRecorder().attach(own.system()));
    } finally {
      own.shutdownTestKit();
    }
  }

  private void handle(Object message) {
    var handled = kit.probe(Object.class);
    kit.spawn(
            Checkpointed.stateless(Behaviors.monitor(Object.class, handled.ref(), ignoring())),
            "sink")
        .tell(message);
    handled.expectMessage(message);
    kit.commit();
  }

  private static Behavior<Object> sink() {
    return Checkpointed.stateless(ignoring());
  }

  private static Behavior<Object> ignoring() {
    return Behaviors.receiveMessage(message -> Behaviors.same());
  }
}
