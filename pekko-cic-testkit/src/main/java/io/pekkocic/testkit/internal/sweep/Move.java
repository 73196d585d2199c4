package io.pekkocic.testkit.internal.sweep;

/** What a run does to members that have nothing left to do. */
sealed interface Move {
  /** Tells the message that is the scenario's step with this index. */
  record Tell(int step) implements Move {}

  record Fire(Alarm alarm) implements Move {}
}
