package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static io.pekkocic.internal.settings.Clock.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.IntervalWork;
import java.util.List;
import org.junit.jupiter.api.Test;

final class FrontierTest {
  private final FakeGroup group = new FakeGroup("");
  private final Frontier frontier = group.parts.frontier();
  private final FakeMember a = group.member("a");
  private final FakeMember b = group.member("b");
  private final FakeMember c = group.member("c");

  @Test
  void aSlowMemberHoldsBackOnlyItsDependents() {
    group.advanceTo(7);
    a.begin();
    a.send(b);
    IntervalWork dependent = b.begin();
    b.receive();
    b.checkpoint();
    Checkpoint alone = c.workAlone();
    group.moveLine();
    assertThat(c.ledger().inLine()).isSameAs(alone);
    assertThat(dependent.isInLine()).isFalse();
    assertThat(frontier.waitingFor()).containsExactly("a");
    assertThat(frontier.oldest()).isEqualTo(7 * MILLISECOND);
    assertThat(frontier.retained()).isPositive().isEqualTo(dependent.retained());

    a.checkpoint();
    group.moveLine();
    assertThat(dependent.isInLine()).isTrue();
    assertThat(frontier.oldest()).isEqualTo(NEVER);
    assertThat(frontier.retained()).isZero();
  }

  @Test
  void aRoundIsPassedWhileLaterWorkGoesOn() {
    a.begin();
    long round = group.parts.open().startRound();
    b.begin();
    assertThat(frontier.hasPassed(round)).isFalse();
    a.checkpoint();
    group.moveLine();
    assertThat(frontier.hasPassed(round)).isTrue();
    assertThat(frontier.hasPassed(round + 1)).isFalse();
  }

  @Test
  void undoingFreesWhatTheUndoneWorkRetainedAndKeepsTheRest() {
    a.begin();
    a.send(b);
    a.send(b);
    a.checkpoint();
    IntervalWork before = b.begin();
    b.receive();
    Checkpoint kept = b.checkpoint();
    IntervalWork undone = b.begin();
    b.receive();
    undone.retain(new Letter(100, null, null), group.retention());
    b.checkpoint();
    assertThat(group.retention().bytes()).isPositive();

    assertThat(frontier.undoFailedAnd(List.of(undone))).containsExactly(undone);
    assertThat(b.ledger().latest()).isSameAs(kept);
    assertThat(frontier.retained()).isEqualTo(before.retained());
    assertThat(group.retention().bytes()).isZero();
  }
}
