package io.pekkocic.testkit.diagram;

import static io.pekkocic.testkit.history.Checkpoint.Kind.BASIC;
import static io.pekkocic.testkit.history.Checkpoint.Kind.FORCED;

import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.HistoryBuilder;

/** The smallest Z-cycle, and the same run with the forced checkpoint that breaks it. */
public final class Histories {
  private Histories() {}

  /** Returns a history in which B#2 lies on the Z-cycle [reply, request]. */
  public static History withCycle() {
    return exchange(History.builder(), "A", "B", false).build();
  }

  /** Returns the history in which A#2 is forced before the reply. */
  public static History withForcedCheckpoint() {
    return exchange(History.builder(), "A", "B", true).build();
  }

  static HistoryBuilder exchange(HistoryBuilder history, String a, String b, boolean forced) {
    Object request = new Object();
    Object reply = new Object();
    history.send(a, request, b, "request", "t=1").receive(b, request);
    history.checkpoint(b, BASIC, 2).send(b, reply, a, "reply", "t=2");
    if (forced) {
      history.checkpoint(a, FORCED, 2);
    }
    return history.receive(a, reply);
  }
}
