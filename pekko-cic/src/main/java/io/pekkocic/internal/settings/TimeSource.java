package io.pekkocic.internal.settings;

/** Tells the time as {@link Clock} counts it: the real one, or a simulation's. */
public interface TimeSource {
  long now();
}
