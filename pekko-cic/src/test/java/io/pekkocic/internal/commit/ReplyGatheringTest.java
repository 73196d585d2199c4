package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReplyGatheringTest {
  private final ReplyGathering gathering = new ReplyGathering();

  @Test
  void waitsUntilAsManyAreBackOrAWriteWouldHaveEnded() {
    gathering.written(0, 3 * MILLISECOND, 1_000, 24);
    assertThat(gathering.waitsForMore(MILLISECOND, 999)).isTrue();
    assertThat(gathering.waitsForMore(MILLISECOND, 1_000)).isFalse();
    assertThat(gathering.waitsForMore(3 * MILLISECOND, 25)).isFalse();
  }

  @Test
  void aSlowStoreDoesNotLengthenTheWait() {
    gathering.written(0, 5_000 * MILLISECOND, 1_000, 0);
    assertThat(gathering.waitsForMore(10 * MILLISECOND, 1)).isFalse();
  }

  @Test
  void fewClientsAndSteadyTrafficNeverWait() {
    gathering.written(0, MILLISECOND, 63, 0);
    assertThat(gathering.waitsForMore(0, 1)).isFalse();
    gathering.written(0, MILLISECOND, 1_000, 500);
    assertThat(gathering.waitsForMore(0, 500)).isFalse();
  }
}
