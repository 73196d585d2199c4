package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.IntervalWork;
import org.junit.jupiter.api.Test;

final class GroupPaceTest {
  private static final int CROWD = 100_000;
  private static final long MUCH = 1L << 30;

  @Test
  void muchHandledMailCallsForOneRound() {
    FakeGroup group = new FakeGroup("");
    GroupPace pace = paceOf(group);
    IntervalWork work = group.member("a").begin();
    retain(group, work, 100);
    assertThat(pace.wantsRound(0)).isFalse();
    retain(group, work, MUCH);
    assertThat(pace.wantsRound(0)).isTrue();
    pace.restart();
    assertThat(pace.wantsRound(0)).isFalse();
  }

  @Test
  void aConfiguredCountIsLeftToTheMembers() {
    FakeGroup group = new FakeGroup("checkpoint.messages = 1000");
    retain(group, group.member("a").begin(), MUCH);
    assertThat(paceOf(group).wantsRound(0)).isFalse();
  }

  @Test
  void roundsKeepTheTimeOnlyInACrowd() {
    GroupPace pace = paceOf(new FakeGroup(""));
    pace.observe(10);
    assertThat(pace.wantsRound(1_000 * MILLISECOND)).isFalse();
    pace.observe(CROWD);
    assertThat(pace.wantsRound(10 * MILLISECOND)).isFalse();
    assertThat(pace.wantsRound(1_000 * MILLISECOND)).isTrue();
  }

  @Test
  void costlyRoundsGrowRarerButLeaveTimeToKeepThePromise() {
    GroupPace pace = paceOf(new FakeGroup(""));
    pace.observe(CROWD);
    pace.roundTook(150 * MILLISECOND);
    pace.writeTook(150 * MILLISECOND);
    assertThat(pace.wantsRound(500 * MILLISECOND)).isFalse();
    pace.writeTook(850 * MILLISECOND);
    assertThat(pace.wantsRound(1_000 * MILLISECOND)).isTrue();
  }

  @Test
  void withNoGreatestLagTimeCallsForNoRound() {
    GroupPace pace = paceOf(new FakeGroup("commit.max-lag = off"));
    pace.observe(CROWD);
    assertThat(pace.wantsRound(60_000 * MILLISECOND)).isFalse();
  }

  private static GroupPace paceOf(FakeGroup group) {
    return new GroupPace(group.settings(), group.parts.open(), group.retention());
  }

  private static void retain(FakeGroup group, IntervalWork work, long bytes) {
    work.retain(new Letter(bytes, null, null), group.retention());
  }
}
