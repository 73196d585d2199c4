package io.pekkocic.internal.cluster.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.settings.Clock;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

final class BackoffTest {
  private final Backoff backoff = new Backoff();
  private long now;

  @Test
  void doublesUpToHalfAMinuteForEachMemberAlone() {
    assertThat(LongStream.generate(() -> failAndWait("a")).limit(9))
        .containsExactly(250L, 500L, 1_000L, 2_000L, 4_000L, 8_000L, 16_000L, 30_000L, 30_000L);
    assertThat(backoff.nextStart("b", now)).isEqualTo(now);
    assertThat(failAndWait("b")).isEqualTo(250);
  }

  @Test
  void startsOverAfterAGoodSpellOrAMove() {
    failAndWait("a");
    now += 31_000 * Clock.MILLISECOND;
    assertThat(failAndWait("a")).isEqualTo(250);

    backoff.forget("a");
    assertThat(failAndWait("a")).isEqualTo(250);
  }

  /** Returns the pause in milliseconds. */
  private long failAndWait(String id) {
    long failedAt = now;
    backoff.failed(id, now);
    now = backoff.nextStart(id, now);
    return (now - failedAt) / Clock.MILLISECOND;
  }
}
