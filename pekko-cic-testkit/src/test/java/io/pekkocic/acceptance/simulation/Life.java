package io.pekkocic.acceptance.simulation;

import org.jspecify.annotations.Nullable;

/** One member from its spawn to its end, across actors and processes. An id may have several. */
final class Life {
  final int number;
  final String id;

  /** The work that spawned it, unless it is a top-level member. */
  final @Nullable Work bornIn;

  /** Its newest work that has been neither undone nor lost. */
  @Nullable Work newest;

  /** Its newest work that the store holds. */
  @Nullable Work stored;

  boolean dismissalIsStored;

  boolean endIsStored;

  int lastReplyReleased = -1;

  Life(int number, String id, @Nullable Work bornIn) {
    this.number = number;
    this.id = id;
    this.bornIn = bornIn;
  }

  @Nullable Life parent() {
    return bornIn == null ? null : bornIn.life;
  }

  /** Tells whether the store has seen its end, or an ancestor's. */
  boolean isGone() {
    return endIsStored || (bornIn != null && bornIn.life.isGone());
  }

  @Override
  public String toString() {
    return id + "~" + number;
  }
}
