package io.pekkocic.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.event.Level;

final class StrategiesTest {
  static Stream<SupervisorStrategy> strategies() {
    return Stream.of(
        SupervisorStrategy.stop(),
        SupervisorStrategy.resume().withLogLevel(Level.DEBUG),
        SupervisorStrategy.restart(),
        SupervisorStrategy.restart()
            .withLimit(3, Duration.ofMinutes(1))
            .withStopChildren(false)
            .withStashCapacity(7)
            .withLoggingEnabled(false),
        SupervisorStrategy.restartWithBackoff(Duration.ofMillis(1), Duration.ofSeconds(2), 0.25),
        SupervisorStrategy.restartWithBackoff(Duration.ofMillis(1), Duration.ofSeconds(2), 0)
            .withMaxRestarts(4)
            .withResetBackoffAfter(Duration.ofSeconds(9))
            .withCriticalLogLevel(Level.WARN, 2));
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void comesBackEqual(SupervisorStrategy strategy) {
    assertThat(Strategies.fromText(Strategies.toText(strategy))).isEqualTo(strategy);
  }
}
