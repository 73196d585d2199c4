package io.pekkocic.tools.bench.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.cluster.BankResult.Counted;
import io.pekkocic.tools.bench.cluster.BankResult.Timed;
import io.pekkocic.tools.bench.cluster.Node.Measured;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BankResultTest {
  private static final ClusterLoad LOAD = new ClusterLoad(ClusterWorkload.BANK, 2, 10, 0);
  private static final Variant FI = new Variant("fi");
  private static final Map<Variant, List<Timed>> TIMED =
      Map.of(
          Variant.PLAIN,
          List.of(new Timed(nodes(100, 100), true)),
          FI,
          List.of(
              new Timed(nodes(10, 20), true),
              new Timed(nodes(40, 60), false),
              new Timed(nodes(90, 90), true)));

  private static List<Measured> nodes(double first, double second) {
    return List.of(new Measured(first, 6, first), new Measured(second, 5, 2 * second));
  }

  @Test
  void nodesAddUpAndBytesAreSetAgainstTheSpeedOfTheirOwnRun() {
    Map<Variant, List<Counted>> counted =
        Map.of(
            Variant.PLAIN,
            List.of(new Counted(nodes(25, 25), 5_000, List.of(0L, 0L))),
            FI,
            List.of(new Counted(nodes(5, 5), 1_200, List.of(300L, 100L))));

    BankResult result = BankResult.of(LOAD, FI, TIMED, counted);

    assertThat(result.ofPlain()).isEqualTo(0.5);
    assertThat(result.lineAgeMillis()).isEqualTo(180);
    assertThat(result.wireBytesOfPlain()).isEqualTo(1.2);
    assertThat(result.busiestOfMean()).isEqualTo(1.5);
    assertThat(result.addsUp()).isFalse();
    assertThat(BankResult.of(LOAD, Variant.PLAIN, TIMED, counted).busiestOfMean()).isNull();
  }

  @Test
  void bytesThatWereNotCountedHaveNoFigures() {
    BankResult result = BankResult.of(LOAD, FI, TIMED, Map.of());

    assertThat(result.wireBytesPerMessage()).isNull();
    assertThat(result.busiestOfMean()).isNull();
  }
}
