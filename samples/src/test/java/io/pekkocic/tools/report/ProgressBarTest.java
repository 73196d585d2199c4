package io.pekkocic.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private static final String HALF = "████████████░░░░░░░░░░░░  50% work";

  private static String halfDoneAfter(Duration time, boolean terminal) {
    var out = new StringWriter();
    var clock = new AtomicLong();
    try (var bar = new ProgressBar(new PrintWriter(out), terminal, "work", 4, clock::get)) {
      bar.step();
      clock.set(time.toNanos());
      bar.step();
    }
    return out.toString();
  }

  @Test
  void aTerminalGetsALineThatIsErased() {
    assertThat(halfDoneAfter(Duration.ofSeconds(1), true))
        .isEqualTo("\r\033[K" + HALF + "\r\033[K");
  }

  @Test
  void aLogGetsPlainLinesForLongWorkOnly() {
    assertThat(halfDoneAfter(Duration.ofSeconds(1), false)).isEmpty();
    assertThat(halfDoneAfter(Duration.ofMinutes(1), false)).isEqualTo(HALF + "\n");
  }
}
