package io.pekkocic.internal.operations;

/** Hears how far a pass over a line has come. */
public interface Progress {
  Progress UNHEARD = (step, share) -> {};

  /** The {@code share} goes from 0 to 1 in each step. */
  void reached(String step, double share);
}
