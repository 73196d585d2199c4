package io.pekkocic.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.testkit.QuirkyPlugin.Quirk;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library works round some quirks, refuses others at start, and the suite finds the rest. */
final class StoreConformanceTest {
  @BeforeEach
  void clear() {
    QuirkyPlugin.clear();
  }

  @ParameterizedTest
  @CsvSource({
    "REFUSES_OVER_400_KB, a large state",
    "REFUSES_OVER_64_KB, a",
    "CUTS_AT_64_KB, a large state",
    "LOADS_THE_LAST_SAVED, ''"
  })
  void theseNeedNoSetting(Quirk quirk, String tests) throws Throwable {
    run(quirk, tests);
    assertThat(QuirkyPlugin.clear()).as("rows left behind").isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "CUTS_AT_16_KB, a large state, Raise the store's limit",
    "LOADS_THE_LAST_SAVED_AND_IGNORES_LOWER_BOUNDS, a line, ignores minSequenceNr",
    "LAGS, a line, did not load a snapshot that it had just saved",
    "CANNOT_DELETE, a line, cannot delete snapshots",
    "LAGS_ON_OTHER_NODES, a second process, loads",
    "DELETES_NOTHING, old lines, the plugin must delete"
  })
  void theseFailWithTheirCause(Quirk quirk, String tests, String cause) {
    assertThatThrownBy(() -> run(quirk, tests)).hasMessageContaining(cause);
  }

  private static void run(Quirk quirk, String names) throws Throwable {
    var tests =
        StoreConformance.tests(QuirkyPlugin.with(quirk))
            .filter(test -> test.getDisplayName().startsWith(names))
            .toList();
    assertThat(tests).isNotEmpty();
    for (DynamicTest test : tests) {
      test.getExecutable().execute();
    }
  }
}
