package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static io.pekkocic.internal.settings.Clock.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.Timing;
import java.util.List;
import org.junit.jupiter.api.Test;

final class OpenIntervalsTest {
  private final FakeGroup group = new FakeGroup("");
  private final OpenIntervals open = group.parts.open();
  private final FakeMember a = group.member("a");
  private final FakeMember b = group.member("b");

  @Test
  void aRoundWakesOnlyMembersWithUnsavedWork() {
    a.begin();
    b.workAlone();
    open.startRound();
    group.wakeAll();
    assertThat(List.of(a.wakes(), b.wakes())).containsExactly(1, 0);
    assertThat(open.isAtRest()).isFalse();
    a.checkpoint();
    assertThat(open.stragglers()).isZero();
    assertThat(open.isAtRest()).isTrue();
  }

  @Test
  void aMemberThatMissedARoundIsNotWaitedForInTheNext() {
    a.begin();
    open.startRound();
    b.begin();
    open.startRound();
    assertThat(List.of(open.stragglers(), open.answersDue())).containsExactly(2L, 1L);
    b.checkpoint();
    assertThat(List.of(open.stragglers(), open.answersDue())).containsExactly(1L, 0L);
    a.checkpoint();
    assertThat(List.of(open.stragglers(), open.answersDue())).containsExactly(0L, 0L);
  }

  @Test
  void anIntervalThatIsHeardOfOnlyAfterTheRoundIsAskedToo() {
    Gate gate = new Gate(work -> {}, group.parts.nudges());
    OpenIntervals behind = new OpenIntervals(gate, group.parts.nudges());
    IntervalWork work = gate.open(a.ledger(), a, false, new Timing(0, NEVER, true, 0));
    behind.startRound();
    assertThat(behind.isAtRest()).isFalse();
    behind.opened(work);
    group.wakeAll();
    assertThat(behind.answersDue()).isOne();
    assertThat(a.wakes()).isEqualTo(1);
  }

  @Test
  void eachMemberIsAskedOnceWhenItsTimeHasCome() {
    IntervalWork early = a.begin(new Timing(0, 100 * MILLISECOND, true, 0));
    IntervalWork late = b.begin(new Timing(0, 200 * MILLISECOND, true, 0));
    open.askThoseDue(100 * MILLISECOND);
    assertThat(List.of(early.isDue(), late.isDue())).containsExactly(true, false);
    open.askThoseDue(200 * MILLISECOND);
    group.wakeAll();
    assertThat(List.of(a.wakes(), b.wakes())).containsExactly(1, 1);
  }

  @Test
  void roundsStandInForTheGroupsTimerButNotForAMembersOwn() {
    open.setRoundsKeepPace(true);
    IntervalWork groups = a.begin(new Timing(0, MILLISECOND, true, 0));
    IntervalWork own = b.begin(new Timing(0, MILLISECOND, false, 0));
    open.askThoseDue(MILLISECOND);
    assertThat(List.of(groups.isDue(), own.isDue())).containsExactly(false, true);
    open.setRoundsKeepPace(false);
    open.askThoseDue(MILLISECOND);
    assertThat(groups.isDue()).isTrue();
  }
}
