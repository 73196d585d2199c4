package io.pekkocic.testkit.internal.comparison;

/** When the processes of a {@link Workload} take basic checkpoints. */
public enum Pace {
  /** After any send or receive, by chance: once in a period on average. */
  RANDOM,
  /** Exactly once in a period. */
  PERIODIC,
  /**
   * A period after the last checkpoint of any kind, so that a forced one replaces the next basic
   * one. This is Manivannan and Singhal's saving, which the runtime makes by default.
   */
  RESTARTING
}
