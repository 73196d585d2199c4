package io.pekkocic.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.line.Letter;
import org.junit.jupiter.api.Test;

final class MemoryLimitTest {
  private final FakeGroup group =
      new FakeGroup("limits { retained-messages = 100, retained-bytes = 1000000 }");
  private final MemoryLimit limit = group.parts.memory();
  private final FakeMember a = group.member("a");

  @Test
  void membersPauseAtTheCountAndAreWokenAtHalfOfIt() {
    a.workAlone();
    assertThat(limit.proceed(99)).isFalse();
    assertThat(limit.proceed(100)).as("a pause begins").isTrue();
    assertThat(limit.proceed(51)).as("another pause begins").isFalse();
    assertThat(a.begin()).isNull();
    limit.proceed(50);
    group.wakeAll();
    assertThat(a.wakes()).isEqualTo(1);
    assertThat(a.begin()).isNotNull();
  }

  @Test
  void bytesCountAlike() {
    group.retention().keep(1_000_000);
    assertThat(limit.proceed(0)).isTrue();
    group.retention().release(499_999);
    limit.proceed(0);
    assertThat(limit.isPaused()).isTrue();
    group.retention().release(1);
    limit.proceed(0);
    assertThat(limit.isPaused()).isFalse();
  }

  @Test
  void aPauseThatAMemberBeganEndsEvenIfTheBytesAreFreedBeforeTheKeeperLooks() {
    a.begin().retain(new Letter(1_000_000, null, null), group.retention());
    a.checkpoint();
    assertThat(a.begin()).isNull();
    group.moveLine();
    limit.proceed(0);
    limit.proceed(0);
    assertThat(a.begin()).isNotNull();
  }

  @Test
  void aMemberMayStartDuringAPause() {
    limit.proceed(100);
    assertThat(a.begin()).isNotNull();
  }
}
