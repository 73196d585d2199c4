package io.pekkocic.testkit.simulation;

import io.pekkocic.testkit.history.Scenario;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an {@link Explorer} found. Immutable. */
public final class Exploration {
  private final long states;
  private final Optional<Scenario> counterexample;

  Exploration(long states, Optional<Scenario> counterexample) {
    this.states = states;
    this.counterexample = counterexample;
  }

  /** Returns how many states it checked. */
  public long states() {
    return states;
  }

  /** Returns a scenario in which the protocol leaves a useless checkpoint, if it met one. */
  public Optional<Scenario> counterexample() {
    return counterexample;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Exploration that
        && states == that.states
        && counterexample.equals(that.counterexample);
  }

  @Override
  public int hashCode() {
    return Objects.hash(states, counterexample);
  }

  @Override
  public String toString() {
    return "Exploration[states=" + states + ", counterexample=" + counterexample + "]";
  }
}
