package io.pekkocic.testkit.simulation;

import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.internal.Limits;

/**
 * How large a run may be.
 *
 * @param processes how many processes take part
 * @param messages the most messages that they send in all, each to another process
 * @param checkpoints the most basic checkpoints that they take in all
 */
public record Bounds(int processes, int messages, int checkpoints) {
  private static final int MOST_EVENTS = 100_000;

  /** Refuses bounds that are negative or far too large. */
  public Bounds {
    Limits.check("processes", processes, 1, Scenario.MAX_PROCESSES);
    Limits.check("messages", messages, 0, MOST_EVENTS);
    Limits.check("checkpoints", checkpoints, 0, MOST_EVENTS);
  }
}
