package io.pekkocic.testkit.diagram;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.history.History;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ShiVizTest {
  @Test
  void writesEachEventWithItsVectorClock() throws IOException {
    var log = new StringBuilder();

    ShiViz.write(Histories.exchange(History.builder(), "A", "B 1", true).build(), log);

    assertThat(log.toString())
        .isEqualTo(
            """
            (?<event>.*)\\n(?<host>\\S*) (?<clock>{.*})

            initial checkpoint #1, timestamp 1
            A {"A":1}
            initial checkpoint #1, timestamp 1
            B%00201 {"B%00201":1}
            send message request, stamp t=1
            A {"A":2}
            receive message request
            B%00201 {"A":2, "B%00201":2}
            basic checkpoint #2, timestamp 2
            B%00201 {"A":2, "B%00201":3}
            send message reply, stamp t=2
            B%00201 {"A":2, "B%00201":4}
            forced checkpoint #2, timestamp 2
            A {"A":3}
            receive message reply
            A {"A":4, "B%00201":4}
            """);
  }
}
