package io.pekkocic.testkit.history;

import static io.pekkocic.testkit.history.Checkpoint.Kind.BASIC;
import static io.pekkocic.testkit.history.Checkpoint.Kind.FORCED;
import static io.pekkocic.testkit.history.Checkpoint.Kind.INITIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

class HistoryTest {

  @Test
  void mergesLogsThatComeProcessByProcess() {
    History history =
        History.builder()
            .checkpoint("b", INITIAL, 4)
            .checkpoint("b", FORCED, 5)
            .receive("b", 1)
            .send("b", 2, "a", "reply", "t=5")
            .send("a", 1, null, "", "")
            .receive("a", 2)
            .send("a", 3, null, "", "")
            .build();

    assertThat(history.events())
        .map(event -> event.process() + " " + event.getClass().getSimpleName())
        .containsExactly(
            "b Checkpoint",
            "a Checkpoint",
            "b Checkpoint",
            "a Send",
            "b Receive",
            "b Send",
            "a Receive",
            "a Send");
    assertThat(history.messages()).map(Message::label).containsExactly("m1", "reply", "m3");
    assertThat(history.messages())
        .map(m -> m.receiver().orElse("?"))
        .containsExactly("b", "a", "?");
    assertThat(history.checkpointsOf("b")).map(Checkpoint::timestamp).containsExactly(4L, 5L);
    assertThat(history.forcingMessages()).map(Message::label).containsExactly("m1");
  }

  @Test
  void refusesWhatCannotHaveHappened() {
    assertThatIllegalStateException()
        .isThrownBy(() -> History.builder().receive("a", "m").build())
        .withMessage("a receives message m, which is never sent");
    assertThatIllegalStateException()
        .isThrownBy(() -> History.builder().receive("a", "m").send("a", "m", "a").build())
        .withMessage("a receives message m, which cannot have been sent by then");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> History.builder().send("a", "m", "b").receive("c", "m"))
        .withMessage("Message m cannot go to both b and c");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> History.builder().receive("a", "m").receive("a", "m"))
        .withMessage("Message m is received twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> History.builder().checkpoint("a", BASIC, 2).checkpoint("a", INITIAL, 1))
        .withMessageContaining("first event");
  }
}
