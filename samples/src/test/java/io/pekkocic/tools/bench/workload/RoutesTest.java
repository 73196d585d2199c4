package io.pekkocic.tools.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RoutesTest {
  private static final int ACTORS = 6;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void trafficReachesEveryActorAndNeitherDiesOutNorPilesUp(Routes routes) {
    Queue<Hop> inFlight = new ArrayDeque<>(routes.openings(ACTORS));
    long[] handled = new long[ACTORS];

    for (int step = 0; step < 20_000; step++) {
      Hop hop = inFlight.remove();
      for (int i = routes.sends(hop.to(), ACTORS, handled[hop.to()]++); i > 0; i--) {
        inFlight.add(routes.onward(hop, ACTORS, Hop.UNTIMED));
      }
      assertThat(inFlight.size()).isBetween(1, 256);
    }

    assertThat(handled).doesNotContain(0);
  }
}
