package io.pekkocic.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GreatestAgeTest {
  private static final long MS = 1_000_000;

  private final GreatestAge age = new GreatestAge();

  @Test
  void aPeakDuringAPauseIsNotMissed() {
    age.sample(1_000 * MS, 400 * MS);
    age.sample(1_900 * MS, 20 * MS);
    age.sample(1_910 * MS, 30 * MS);

    assertThat(age.millis()).isEqualTo(1_300);
  }

  @Test
  void aLineThatHoldsAllWorkDoesNotAge() {
    age.sample(1_000 * MS, 0);
    age.sample(2_000 * MS, 0);

    assertThat(age.millis()).isZero();
  }
}
