package io.pekkocic.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class StampTest {

  @Test
  void keepsItsOwnCopyOfTheTable() {
    long[] cells = {1, 2, 0, 0, 5, 6};
    Stamp stamp = Stamp.of(7, 2, cells);
    cells[4] = 99;

    assertThat(stamp.rows()).isEqualTo(3);
    assertThat(stamp.get(2, 0)).isEqualTo(5);
    assertThat(stamp).hasToString("t=7, 0(1 2), 2(5 6)");
  }

  @Test
  void aMissingRowIsARowOfZeros() {
    Stamp stamp = Stamp.of(7, 2, new long[] {1, 0});

    assertThat(stamp.get(Integer.MAX_VALUE, 1)).isZero();
    assertThat(stamp.knows(1)).isFalse();
    assertThat(stamp)
        .isEqualTo(Stamp.of(7, 2, new long[] {1, 0, 0, 0}))
        .hasSameHashCodeAs(Stamp.of(7, 2, new long[] {1, 0, 0, 0}))
        .isNotEqualTo(Stamp.of(7, 1, new long[] {1, 0}))
        .isNotEqualTo(Stamp.of(7));
    assertThat(Stamp.of(7)).isEqualTo(Stamp.of(7, 1, new long[3])).isNotEqualTo(Stamp.of(8));
  }

  @Test
  void refusesARaggedTable() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Stamp.of(1, 2, new long[3]))
        .withMessageContaining("whole rows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Stamp.of(1, 0, new long[0]))
        .withMessageContaining("1 to 8 columns");
  }
}
