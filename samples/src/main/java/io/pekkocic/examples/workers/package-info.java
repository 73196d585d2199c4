/**
 * A front end that asks workers, which it finds through the receptionist and a group router. Every
 * ask ends once, so every job's result is added once.
 */
@NullMarked
package io.pekkocic.examples.workers;

import org.jspecify.annotations.NullMarked;
