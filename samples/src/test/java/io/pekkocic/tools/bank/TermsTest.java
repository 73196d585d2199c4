package io.pekkocic.tools.bank;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TermsTest {
  @Test
  void theArithmeticGivesThePublishedBalances() {
    assertThat(new Terms(4, 5, 1).expectedBalances()).containsExactly(986L, 921L, 1105L, 988L);
    assertThat(new Terms(8, 100_000, 42).expectedBalances())
        .containsExactly(15211L, 1738L, -10359L, -1373L, 4735L, 11239L, -584L, -12607L);
  }
}
