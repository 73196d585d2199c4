package io.pekkocic.internal.status;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

final class LineAgesTest {
  private final LineAges ages = new LineAges();

  @Test
  void eachSecondHasItsPeakOrAGap() {
    assertThat(ages.peaks()).isEmpty();
    ages.add(-1, 900);
    ages.add(-1, 0);
    ages.add(1, 5);

    assertThat(ages.peaks()).containsExactly(900L, null, 5L);
  }

  @Test
  void oldSecondsAreForgotten() {
    for (long second = 1; second <= 1_000; second++) {
      ages.add(second, second);
    }
    assertThat(ages.peaks()).hasSize(LineAges.SECONDS).startsWith(401L).endsWith(1_000L);

    ages.add(1_000_000, 7);
    assertThat(ages.peaks()).containsExactly(7L);
  }
}
