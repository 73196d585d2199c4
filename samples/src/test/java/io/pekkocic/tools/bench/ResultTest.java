package io.pekkocic.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultTest {
  private static Run run(double speed, long heap, long lines) {
    return new Run(
        speed,
        new Run.Latency(1, speed, 300),
        new Run.Lines(lines, 0, 0, 0, 100.0 * lines),
        List.of(new Result.Size(1, heap, 0)));
  }

  @Test
  void figuresAreMediansButTheWorstLineAgeAndOneBadRecoveryCount() {
    Result result =
        Result.of(
            new Load(Workload.BANK, 10, 0),
            new Variant("fi"),
            List.of(run(90, 3_000, 9), run(10, 2_000, 1), run(30, 9_000, 4)),
            List.of(new Run.Recovery(10, true), new Run.Recovery(20, false)),
            List.of(run(50, 1_000, 0), run(70, 1_000, 0)),
            List.of(run(20, 0, 0)));

    assertThat(result.messagesPerSecond()).isEqualTo(30);
    assertThat(List.of(result.slowest(), result.fastest())).containsExactly(10.0, 90.0);
    assertThat(result.ofPlain()).isEqualTo(0.5);
    assertThat(result.storedLines()).isEqualTo(4);
    assertThat(result.lineAgeMillis()).isEqualTo(900);
    assertThat(result.latencyP99WithoutStragglerMicros()).isEqualTo(20);
    assertThat(result.p99OfNoStraggler()).isEqualTo(1.5);
    assertThat(result.heapPerActorOverPlain()).isEqualTo(200);
    assertThat(result.recoveryMillis()).isEqualTo(15);
    assertThat(result.recoveredExactly()).isFalse();
  }
}
