package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.pekkocic.testkit.ScriptedRun;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Live actors take exactly the checkpoints that an independent model of the protocols expects. */
final class ScriptedRunTest {
  private static final Path SCENARIOS = Path.of("../samples/scenarios");

  @RegisterExtension final Logs logs = new Logs();

  record Outcome(
      String scenario,
      String protocol,
      List<String> forcedBefore,
      Map<String, List<Long>> timestamps,
      Set<String> useless,
      boolean zConsistent) {}

  static List<Named<Outcome>> expected() throws IOException {
    return new ObjectMapper()
            .readerFor(Outcome.class)
            .<Outcome>readValues(Files.readString(SCENARIOS.resolve("expected.jsonl")))
            .readAll()
            .stream()
            .map(outcome -> Named.of(outcome.scenario() + " under " + outcome.protocol(), outcome))
            .toList();
  }

  @ParameterizedTest
  @MethodSource("expected")
  void matchesTheModel(Outcome expected) {
    History history =
        ScriptedRun.play(
            Scenario.read(SCENARIOS.resolve(expected.scenario() + ".cic")), expected.protocol());

    Checker checker = Checker.of(history);
    Map<String, List<Long>> timestamps = new HashMap<>();
    for (String process : history.processes()) {
      timestamps.put(
          process, history.checkpointsOf(process).stream().map(Checkpoint::timestamp).toList());
    }
    assertThat(
            new Outcome(
                expected.scenario(),
                expected.protocol(),
                history.forcingMessages().stream().map(Message::label).toList(),
                timestamps,
                checker.uselessCheckpoints().stream()
                    .map(Checkpoint::toString)
                    .collect(Collectors.toSet()),
                checker.isZConsistent()))
        .isEqualTo(expected);
  }
}
