package io.pekkocic.tools.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KeyedNetworkTest {
  private static final int KEYS = 10;
  private static final int SOURCE = KEYS;
  private static final int WINDOW = KeyedNetwork.BATCHES * KeyedNetwork.BATCH;

  private final Queue<Hop> underWay = new ArrayDeque<>();
  private final Network network =
      new KeyedNetwork(new Load(Workload.KEYED, KEYS, 0), false) {
        @Override
        void send(Hop hop) {
          underWay.add(hop);
        }
      };

  @BeforeEach
  void start() {
    for (int number = 0; number <= KEYS; number++) {
      network.started(number, network.openingState());
    }
    network.setGoing();
  }

  private void handle(Hop hop) {
    Network.Step step = network.plan(hop, network.tally(hop.to()));
    network.tally(hop.to()).apply(step.change());
    network.finish(hop, step);
  }

  @Test
  void recordsKeepComingAndStayWithinTheWindow() {
    for (int step = 0; step < 5 * WINDOW; step++) {
      handle(underWay.remove());
      assertThat(underWay.size()).isBetween(1, WINDOW);
    }

    assertThat(network.allHaveWorked()).isTrue();
  }

  @Test
  void aKeyThatStallsStopsTheSource() {
    int backlog = 0;
    while (!underWay.isEmpty() && backlog < 10 * WINDOW) {
      Hop hop = underWay.remove();
      if (hop.to() == 0) {
        backlog++;
      } else {
        handle(hop);
      }
    }

    assertThat(underWay).isEmpty();
    assertThat(backlog).isBetween(WINDOW / 2, 2 * WINDOW);
  }

  @Test
  void theCheckFindsARecordThatIsLostRepeatedOrMisplaced() {
    while (!underWay.isEmpty()) {
      Hop hop = underWay.remove();
      if (hop.to() != SOURCE || network.tally(SOURCE).balance < 1_000) {
        handle(hop);
      }
    }
    assertThat(network.addsUp() && network.isExact()).isTrue();

    network.tally(0).balance -= 7;
    assertThat(network.addsUp()).isFalse();
    network.tally(1).balance += 7;
    assertThat(network.isExact()).isFalse();
    network.tally(0).balance += 7;
    assertThat(network.addsUp()).isFalse();
  }
}
