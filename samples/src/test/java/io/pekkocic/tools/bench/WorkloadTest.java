package io.pekkocic.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WorkloadTest {
  private static final int ACTORS = 6;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "IDLE")
  void trafficReachesEveryActorAndNeitherDiesOutNorPilesUp(Workload workload) {
    Queue<Hop> inFlight = new ArrayDeque<>();
    for (int actor = 0; actor < ACTORS; actor++) {
      for (int i = 0; i < workload.openings(actor); i++) {
        inFlight.add(new Hop(actor, actor, 0, inFlight.size(), Hop.UNTIMED));
      }
    }
    long[] handled = new long[ACTORS];

    for (int step = 0; step < 20_000; step++) {
      Hop hop = inFlight.remove();
      for (int i = workload.sends(hop.to(), ACTORS, handled[hop.to()]++); i > 0; i--) {
        inFlight.add(workload.onward(hop, ACTORS, Hop.UNTIMED));
      }
      assertThat(inFlight.size()).isBetween(1, 256);
    }

    assertThat(handled).doesNotContain(0);
  }
}
