/**
 * Dining philosophers: state machines with message adapters, timers and a stash. Every meal is
 * eaten once, with two forks that nobody else holds.
 */
@NullMarked
package io.pekkocic.examples.philosophers;

import org.jspecify.annotations.NullMarked;
