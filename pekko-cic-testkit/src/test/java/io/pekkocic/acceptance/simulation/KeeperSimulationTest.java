package io.pekkocic.acceptance.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Runs the {@link Simulation} for many seeds. {@code -Dpekkocic.simulation=5000-6000} chooses a
 * range, without its end. {@code -Dpekkocic.simulation=5123} runs one seed and prints its steps.
 */
final class KeeperSimulationTest {
  private static final int ENOUGH_FOR_EVERY_MARK = 500;
  private static final int MOST_FAILURES = 10;
  private static final String SEEDS =
      System.getProperty(
          "pekkocic.simulation",
          Boolean.getBoolean("pekkocic.long") ? "0-1000000" : "0-" + ENOUGH_FOR_EVERY_MARK);

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void everyPromiseHoldsThroughEveryFault() {
    String[] range = SEEDS.split("-", 2);
    long first = Long.parseLong(range[0]);
    Tally tally = new Tally();
    if (range.length == 1) {
      new Simulation(new World(first, tally, System.out::println)).run();
      return;
    }
    long end = Long.parseLong(range[1]);
    List<String> failures = new ArrayList<>();
    for (long seed = first; seed < end && failures.size() < MOST_FAILURES; seed++) {
      try {
        new Simulation(new World(seed, tally, null)).run();
      } catch (AssertionError | RuntimeException e) {
        failures.add("%n-Dpekkocic.simulation=%d: %s".formatted(seed, e));
      }
    }
    System.out.printf("Simulated seeds %s: %s%n", SEEDS, tally);

    assertThat(failures).isEmpty();
    if (end - first >= ENOUGH_FOR_EVERY_MARK) {
      assertThat(tally.reached()).contains(Mark.values());
    }
  }

  @Test
  void aSeedAlwaysTakesTheSameSteps() {
    for (long seed = 0; seed < 10; seed++) {
      assertThat(stepsOf(seed)).as("seed %d", seed).isNotEmpty().isEqualTo(stepsOf(seed));
    }
  }

  private static List<String> stepsOf(long seed) {
    List<String> steps = new ArrayList<>();
    new Simulation(new World(seed, new Tally(), steps::add)).run();
    return steps;
  }
}
