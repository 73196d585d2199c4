package io.pekkocic.testkit.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.history.Step;
import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExplorerTest {

  /** A smallest counterexample also shows that there is none with less of either. */
  @ParameterizedTest
  @CsvSource({"uncoordinated, 2, 1", "fine, 4, 2", "lazy-fine, 5, 2"})
  void findsASmallestCounterexample(String name, int messages, int checkpoints) {
    ProtocolType protocol = Protocols.named(name);
    Scenario found = exhaust(protocol, 3, 5, 2).counterexample().orElseThrow();

    assertThat(fails(found, protocol)).isTrue();
    assertThat(found.steps()).filteredOn(Step.Send.class::isInstance).hasSize(messages);
    assertThat(found.steps()).hasSize(2 * messages + checkpoints);
  }

  @ParameterizedTest
  @CsvSource({"fine, 3, 2", "fine, 4, 1", "lazy-fine, 4, 2"})
  void findsNoneJustBelowThat(String name, int messages, int checkpoints) {
    assertThat(exhaust(Protocols.named(name), 3, messages, checkpoints).counterexample()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("io.pekkocic.testkit.simulation.SafetyTest#safe")
  void findsNoneUnderASafeProtocol(ProtocolType protocol) {
    assertThat(exhaust(protocol, 3, 4, 2).counterexample()).isEmpty();
  }

  @Test
  void catchesFiWithoutItsFirstCondition() {
    // That condition needs m.t > lc.
    assertCaught(fiThatSees((self, m) -> Stamp.of(0, 1, table(m))));
  }

  @Test
  void catchesFiWithoutItsSecondCondition() {
    // That condition needs the message to know of the receiver.
    assertCaught(
        fiThatSees(
            (self, m) -> {
              long[] table = table(m);
              table[self] = 0;
              return Stamp.of(m.timestamp(), 1, table);
            }));
  }

  @Test
  void itsQuickTestForZCyclesAgreesWithTheChecker() {
    Bounds bounds = new Bounds(4, 16, 8);
    ProtocolType protocol = Protocols.named("fine");
    List<Boolean> outcomes = new ArrayList<>();
    for (int seed = 0; seed < 1000; seed++) {
      List<Move> moves = RandomSearch.randomRun(bounds, new SplittableRandom(seed));
      SmallRun run = new SmallRun(protocol, bounds);
      boolean cycle = false;
      for (Move move : moves) {
        cycle |= run.follow(run, move);
      }
      assertThat(cycle).as("seed %d", seed).isEqualTo(fails(Move.toScenario(moves), protocol));
      outcomes.add(cycle);
    }
    assertThat(outcomes).contains(true, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fine", "lazy-fine"})
  void randomSearchRepeatsAndShrinksWhatItFinds(String name) {
    ProtocolType protocol = Protocols.named(name);
    Explorer explorer = Explorer.of(protocol, new Bounds(8, 100, 40));
    Exploration result = explorer.sample(1000, 7);
    Scenario found = result.counterexample().orElseThrow();

    assertThat(explorer.sample(1000, 7)).isEqualTo(result);
    assertThat(fails(found, protocol)).isTrue();
    assertThat(found.steps()).hasSizeLessThan(30);
    for (Step step : found.steps()) {
      List<Step> rest = new ArrayList<>(found.steps());
      rest.remove(step);
      if (step instanceof Step.Send send) {
        rest.remove(new Step.Receive(send.to(), send.message()));
      }
      assertThat(fails(Scenario.of(found.processes(), rest), protocol)).isFalse();
    }
  }

  @Test
  void reportsProgressThatOnlyGrows() {
    List<Double> reports = new ArrayList<>();
    Explorer.of(Protocols.named("bcs"), new Bounds(3, 4, 2)).withProgress(reports::add).exhaust();

    assertThat(reports).hasSizeGreaterThan(2).isSorted().allMatch(done -> done >= 0 && done <= 1);
  }

  @Test
  void copesWithTheSmallestBoundsAndRefusesImpossibleOnes() {
    ProtocolType protocol = Protocols.named("uncoordinated");
    assertThat(exhaust(protocol, 1, 0, 0).states()).isEqualTo(1);
    assertThat(Explorer.of(protocol, new Bounds(1, 3, 0)).sample(5, 1).counterexample()).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> exhaust(protocol, 3, 60, 2))
        .withMessageContaining("random runs");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Bounds(3, -1, 2))
        .withMessageContaining("messages must be from 0");
  }

  private static void assertCaught(ProtocolType mutant) {
    assertThat(fails(exhaust(mutant, 3, 5, 2).counterexample().orElseThrow(), mutant)).isTrue();
    Exploration sampled = Explorer.of(mutant, new Bounds(5, 40, 15)).sample(1000, 1);
    assertThat(fails(sampled.counterexample().orElseThrow(), mutant)).isTrue();
  }

  private static ProtocolType fiThatSees(BiFunction<Integer, Stamp, Stamp> view) {
    ProtocolType fi = Protocols.named("fi");
    return ProtocolType.of(
        "mutant", self -> new Altered(fi.create(self), m -> view.apply(self, m)));
  }

  private static long[] table(Stamp stamp) {
    return IntStream.range(0, 5).mapToLong(process -> stamp.get(process, 0)).toArray();
  }

  private static Exploration exhaust(ProtocolType protocol, int n, int messages, int checkpoints) {
    return Explorer.of(protocol, new Bounds(n, messages, checkpoints)).exhaust();
  }

  private static boolean fails(Scenario scenario, ProtocolType protocol) {
    return !Checker.of(Simulator.run(scenario, protocol)).uselessCheckpoints().isEmpty();
  }
}
