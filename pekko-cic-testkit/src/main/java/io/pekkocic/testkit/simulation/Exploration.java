package io.pekkocic.testkit.simulation;

import io.pekkocic.testkit.history.Scenario;
import java.util.Optional;

/**
 * What an {@link Explorer} found.
 *
 * @param states how many states it checked
 * @param counterexample a scenario in which the protocol leaves a useless checkpoint, if it met one
 */
public record Exploration(long states, Optional<Scenario> counterexample) {}
