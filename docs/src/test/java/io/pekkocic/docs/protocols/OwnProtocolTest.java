package io.pekkocic.docs.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.simulation.Bounds;
import io.pekkocic.testkit.simulation.Exploration;
import io.pekkocic.testkit.simulation.Explorer;
import org.junit.jupiter.api.Test;

class OwnProtocolTest {

  @Test
  void leavesNoUselessCheckpoint() {
    ProtocolType mine = ProtocolType.of("mine", NoReceiveAfterSend::new);

    Exploration small = Explorer.of(mine, new Bounds(3, 4, 2)).exhaust();
    Exploration large = Explorer.of(mine, new Bounds(8, 100, 40)).sample(200, 1);

    assertThat(small.counterexample()).isEmpty();
    assertThat(large.counterexample()).isEmpty();
  }
}
