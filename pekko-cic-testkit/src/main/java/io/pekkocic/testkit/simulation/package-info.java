/**
 * Runs the production protocol classes, or a user's own, without actors or threads: on one scenario
 * ({@link io.pekkocic.testkit.simulation.Simulator}), or on every small one ({@link
 * io.pekkocic.testkit.simulation.Explorer}). All of it is deterministic.
 */
@NullMarked
package io.pekkocic.testkit.simulation;

import org.jspecify.annotations.NullMarked;
