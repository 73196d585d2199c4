package io.pekkocic.testkit.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random runs, in which messages overtake each other and processes also send to themselves. */
class SafetyTest {
  private static final List<Scenario> SCENARIO_OF_SEED =
      IntStream.range(0, 500).mapToObj(SafetyTest::randomScenario).toList();

  static List<ProtocolType> safe() {
    return Protocols.all().stream().filter(type -> type.whyUnsafe().isEmpty()).toList();
  }

  @ParameterizedTest
  @MethodSource("safe")
  void timestampsAreZConsistent(ProtocolType protocol) {
    assertZConsistent(protocol);
  }

  /** The runtime sends to process 0, which takes no step, while the receiver is unknown. */
  @ParameterizedTest
  @MethodSource("safe")
  void alsoWhenAMessageForThePhantomReachesAnyone(ProtocolType protocol) {
    SplittableRandom random = new SplittableRandom(1);
    assertZConsistent(
        ProtocolType.of(
            protocol.name(),
            process ->
                new Altered(protocol.create(process + 1), stamp -> stamp) {
                  @Override
                  public Stamp send(int to) {
                    return original.send(random.nextBoolean() ? 0 : to + 1);
                  }

                  @Override
                  public String describe(Stamp stamp, IntFunction<String> names) {
                    return original.describe(stamp, shifted -> names.apply(shifted - 1));
                  }
                }));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncoordinated", "fine", "lazy-fine"})
  void theseRunsAreHardEnoughToExposeTheUnsafe(String name) {
    assertThat(SCENARIO_OF_SEED)
        .map(scenario -> Checker.of(Simulator.run(scenario, Protocols.named(name))))
        .anyMatch(checker -> !checker.uselessCheckpoints().isEmpty());
  }

  @Test
  void bothFormsOfFiMakeTheSameDecisions() {
    for (int seed = 0; seed < SCENARIO_OF_SEED.size(); seed++) {
      History fi = Simulator.run(SCENARIO_OF_SEED.get(seed), Protocols.named("fi"));
      History fiClock = Simulator.run(SCENARIO_OF_SEED.get(seed), Protocols.named("fi-clock"));
      assertThat(fi.forcingMessages())
          .as("seed %d", seed)
          .hasToString(fiClock.forcingMessages().toString());
      for (String process : fi.processes()) {
        assertThat(fi.checkpointsOf(process))
            .as("seed %d", seed)
            .isEqualTo(fiClock.checkpointsOf(process));
      }
    }
  }

  private static void assertZConsistent(ProtocolType protocol) {
    int forced = 0;
    for (int seed = 0; seed < SCENARIO_OF_SEED.size(); seed++) {
      History history = Simulator.run(SCENARIO_OF_SEED.get(seed), protocol);
      assertThat(Checker.of(history).zInconsistency()).as("seed %d", seed).isEmpty();
      forced += history.count(Checkpoint.Kind.FORCED);
    }
    assertThat(forced).isPositive();
  }

  private static Scenario randomScenario(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Move> moves = new ArrayList<>();
    for (Move move : RandomSearch.randomRun(new Bounds(6, 40, 20), random)) {
      if (move.kind() == Move.Kind.SEND && random.nextInt(10) == 0) {
        moves.add(Move.send(move.to(), move.message(), move.to()));
      } else {
        moves.add(move);
      }
    }
    return Move.toScenario(moves);
  }
}
