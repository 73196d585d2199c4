package io.pekkocic.testkit.history;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sends, deliveries and basic checkpoints in an order in which they can happen. Immutable.
 *
 * <pre>
 * # A comment runs to the end of the line.
 * processes P1 P2
 * P1 send m1 P2
 * P2 receive m1
 * P2 checkpoint
 * </pre>
 *
 * <p>Messages may overtake each other or never arrive. Without a {@code processes} line, the
 * processes are those named, in order of appearance. Keywords may be in any letter case. A name is
 * any word without a {@code #}, and its case matters.
 */
public final class Scenario {
  static final int MAX_BYTES = 64 << 20;

  /** The most processes that a scenario may have. */
  public static final int MAX_PROCESSES = 10_000;

  private static final String NO_FILE = "scenario";

  private final List<String> processes;
  private final List<Step> steps;

  Scenario(List<String> processes, List<Step> steps) {
    this.processes = List.copyOf(processes);
    this.steps = List.copyOf(steps);
  }

  /**
   * Reads a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
   *
   * @throws ScenarioException if it is unreadable, over 64 MiB, malformed or impossible
   */
  public static Scenario read(Path file) {
    return new ScenarioParser(file.toString()).parse(ScenarioFile.text(file));
  }

  /**
   * Reads a scenario's text.
   *
   * @throws ScenarioException if it is malformed or impossible
   */
  public static Scenario parse(String text) {
    return new ScenarioParser(NO_FILE).parse(text);
  }

  /**
   * Returns the scenario with these steps.
   *
   * @throws ScenarioException if it is impossible, or a name could not be written in a file
   */
  public static Scenario of(List<String> processes, List<? extends Step> steps) {
    Scenario scenario = new Scenario(processes, List.copyOf(steps));
    if (!parse(scenario.toString()).equals(scenario)) {
      throw new ScenarioException(NO_FILE, "each name must be one word, without a #");
    }
    return scenario;
  }

  /** Returns the names of the processes, in order. */
  public List<String> processes() {
    return processes;
  }

  /** Returns the steps, in order. */
  public List<Step> steps() {
    return steps;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scenario that
        && processes.equals(that.processes)
        && steps.equals(that.steps);
  }

  @Override
  public int hashCode() {
    return Objects.hash(processes, steps);
  }

  /** Returns the text of a file that holds this scenario. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("processes " + String.join(" ", processes) + "\n");
    steps.forEach(step -> text.append(step).append('\n'));
    return text.toString();
  }
}
