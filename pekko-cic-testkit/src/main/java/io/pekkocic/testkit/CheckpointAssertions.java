package io.pekkocic.testkit;

import io.pekkocic.testkit.history.History;

/** Where assertions on checkpoints start. Import it statically, beside AssertJ's own. */
public final class CheckpointAssertions {
  private CheckpointAssertions() {}

  /** Starts assertions on what a group of members did. */
  public static HistoryAssert assertThat(History history) {
    return new HistoryAssert(history);
  }
}
