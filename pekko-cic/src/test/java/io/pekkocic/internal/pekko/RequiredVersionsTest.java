package io.pekkocic.internal.pekko;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequiredVersionsTest {
  @ParameterizedTest
  @CsvSource({
    "1.0.3, 2.14.3, 'needs Pekko 1.1.0 or later, and the class path has 1.0.3'",
    "1.7.0, 2.9.10, 'needs Jackson 2.16.0 or later, and the class path has 2.9.10'",
    "1.7.0, 2.15.4, 'needs Jackson 2.16.0 or later, and the class path has 2.15.4'"
  })
  void refusesWhatIsTooOld(String pekko, String jackson, String sentence) {
    assertThatThrownBy(() -> RequiredVersions.check(pekko, jackson))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining(sentence);
  }

  @ParameterizedTest
  @CsvSource({"1.1.0-M1, 2.16.0", "1.10.2, 2.21.1", "0.0.0+4-abcdef-SNAPSHOT, 2.17.3"})
  void acceptsTheRest(String pekko, String jackson) {
    assertThatCode(() -> RequiredVersions.check(pekko, jackson)).doesNotThrowAnyException();
  }
}
