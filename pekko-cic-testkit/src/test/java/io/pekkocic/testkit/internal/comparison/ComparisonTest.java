package io.pekkocic.testkit.internal.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.internal.Move;
import io.pekkocic.testkit.simulation.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ComparisonTest {

  /**
   * The figures, for bcs, pi, lazy-pi, fi, lazy-fi and all-knowing, come from an independent model.
   * Its delays are not known, so each row's backlog was chosen to fit.
   */
  @ParameterizedTest
  @CsvSource({
    "RANDOM, false, 9, 1.78 1.66 1.37 1.65 1.37 0.89",
    "RANDOM, true,  8, 1.91 1.63 0.95 1.61 0.95 0.56",
    "RING,   false, 9, 0.82 0.76 0.42 0.76 0.42 0.09",
    "STAR,   false, 1, 4.47 3.59 3.26 2.36 2.91 2.35"
  })
  void agreesWithAnIndependentModel(Traffic traffic, boolean unequal, int backlog, String figures) {
    Workload workload =
        new Workload(traffic, 16, 40_000, backlog, Pace.RANDOM, 40, unequal, false, 1);
    List<Cost> costs = Comparison.run(workload, named("bcs", "pi", "lazy-pi", "fi", "lazy-fi"));

    String[] expected = figures.split(" ", -1);
    for (int i = 0; i < expected.length; i++) {
      assertThat(costs.get(i).forcedPerBasic())
          .as(costs.get(i).name())
          .isCloseTo(Double.parseDouble(expected[i]), withinPercentage(15));
    }
    assertThat(costs).map(Cost::basic).containsOnly(costs.get(0).basic());
  }

  @ParameterizedTest
  @EnumSource
  void allKnowingForcesJustWhenTheCheckerWouldFindAZCycle(Traffic traffic) {
    for (int seed = 0; seed < 10; seed++) {
      Workload workload = new Workload(traffic, 4, 60, 1, Pace.RANDOM, 6, false, false, seed);
      assertThat(new AllKnowing(workload).play("", workload.moves()))
          .as("seed %d", seed)
          .isEqualTo(new AsksTheChecker(workload).play("", workload.moves()));
    }
  }

  @Test
  void coordinatedRoundsCostWhatTheirRulesSay() {
    // 0 and 1 have heard from each other, 1 from 2, and 3 from 0. Then 0 starts two rounds.
    Workload workload = new Workload(Traffic.RANDOM, 4, 4, 1, Pace.PERIODIC, 40, false, false, 1);
    int[][] channels = {{2, 1}, {1, 0}, {0, 1}, {0, 3}};
    List<Cost> costs = new ArrayList<>();
    for (Contender contender : List.of(new ChandyLamport(workload), new KooToueg(workload))) {
      for (int message = 0; message < channels.length; message++) {
        contender.send(channels[message][0], message, channels[message][1]);
        contender.receive(channels[message][1], message);
      }
      contender.basicCheckpoint(0);
      contender.basicCheckpoint(0);
      costs.add(contender.play("", List.of()));
    }

    assertThat(costs).map(Cost::forced).containsExactly(2 * 3L, 2L);
    assertThat(costs).map(Cost::controlMessages).containsExactly(2 * 4L, 3 * 3L);
  }

  @Test
  void restartingThePeriodSavesCheckpoints() {
    Cost periodic = lazyPiAndFi(16, Pace.PERIODIC).get(0);
    Cost restarting = lazyPiAndFi(16, Pace.RESTARTING).get(0);

    assertThat(periodic.basic()).isCloseTo(2 * 4000 / 40, withinPercentage(8));
    assertThat(restarting.total()).isLessThan(periodic.total());
  }

  @Test
  void postponingWaitsHalfAPeriodAndOnlyWhereTheClockWouldRise() {
    // The first of two processes only sends, and the second only receives: 1,200 events each.
    Workload workload =
        new Workload(Traffic.PIPELINE, 2, 1200, 1, Pace.PERIODIC, 40, false, true, 1);

    List<Cost> costs = Comparison.run(workload, named("uncoordinated", "lazy-pi"));

    assertThat(costs.get(0).basic()).as("always raises").isCloseTo(2 * 1200 / 60, within(2L));
    assertThat(costs.get(1).basic()).as("seldom raises").isCloseTo(2 * 1200 / 40, within(2L));
  }

  @Test
  void aForcedCheckpointReplacesAPostponedOne() {
    Workload workload =
        new Workload(Traffic.RANDOM, 16, 4000, 1, Pace.PERIODIC, 40, false, true, 1);

    Cost fdas = Comparison.run(workload, named("fdas")).get(0);

    assertThat(fdas.basic()).isLessThan(2 * 4000 / 60 / 10);
  }

  @Test
  void onlyVectorStampsGrowWithTheGroup() {
    List<Cost> costs = lazyPiAndFi(32, Pace.PERIODIC);

    assertThat(costs.get(0).stampBytes()).isEqualTo(1);
    assertThat(costs.get(1).stampBytes()).isBetween(30.0, 33.0);
  }

  private static List<Cost> lazyPiAndFi(int processes, Pace pace) {
    Workload workload = new Workload(Traffic.RANDOM, processes, 4000, 1, pace, 40, false, false, 1);
    return Comparison.run(workload, named("lazy-pi", "fi"));
  }

  private static List<ProtocolType> named(String... names) {
    return Arrays.stream(names).map(Protocols::named).toList();
  }

  private static final class AsksTheChecker extends Contender {
    private final List<Move> moves = new ArrayList<>();

    AsksTheChecker(Workload workload) {
      super(workload);
    }

    @Override
    void send(int from, int message, int to) {
      moves.add(Move.send(from, message, to));
    }

    @Override
    void receive(int to, int message) {
      moves.add(new Move(Move.Kind.RECEIVE, to, message, to));
      Checker checker =
          Checker.of(Simulator.run(Move.toScenario(moves), Protocols.named("uncoordinated")));
      if (!checker.uselessCheckpoints().isEmpty()) {
        moves.add(moves.size() - 1, Move.checkpoint(to));
        countForced(to);
      }
    }

    @Override
    void basicCheckpoint(int process) {
      moves.add(Move.checkpoint(process));
    }
  }
}
