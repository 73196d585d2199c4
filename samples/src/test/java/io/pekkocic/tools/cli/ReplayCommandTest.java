package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.compatibility.Release;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReplayCommandTest {
  private static final Path SCENARIOS = Path.of("scenarios");
  private static final Path FIGURE_17 = SCENARIOS.resolve("fine-counterexample.cic");

  @TempDir Path dir;

  static List<ProtocolType> protocols() {
    return Protocols.all();
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void reproducesThePapersFigures(ProtocolType protocol) throws IOException {
    List<JsonNode> expected =
        Files.readAllLines(SCENARIOS.resolve("expected.jsonl")).stream()
            .map(line -> Json.read(line, JsonNode.class))
            .filter(line -> line.get("protocol").asText().equals(protocol.name()))
            .toList();
    List<Object> arguments = new ArrayList<>(List.of("replay", "--json", "--protocol", protocol));
    expected.forEach(
        line -> arguments.add(SCENARIOS.resolve(line.get("scenario").asText() + ".cic")));

    CicRun run = CicRun.of(arguments.toArray());

    assertThat(run.jsonLines()).hasSize(13).isEqualTo(expected);
    Release.assertKeepsJsonKeys("replay", run.jsonLines());
    assertThat(run.status()).isEqualTo(protocol.whyUnsafe().isPresent() ? 1 : 0);
  }

  @Test
  void explainsAndDrawsAFinding() {
    Path html = dir.resolve("new/run.html");
    Path svg = dir.resolve("run.svg");
    Path log = dir.resolve("run.log");

    CicRun run =
        CicRun.of(
            "replay", FIGURE_17, "--protocol=fine", "--html", html, "--svg", svg, "--shiviz", log);

    assertThat(run.out()).contains("fine-counterexample under fine", "Useless:        P3#2", "m4");
    assertThat(html).content().contains("<svg", "P3#2");
    assertThat(svg).content().contains("<svg", "P3#2");
    assertThat(log).content().contains("send message m4");
  }

  @Test
  void refusesABadFileBeforeItPrintsAnyResult() throws IOException {
    Path bad = Files.writeString(dir.resolve("bad.cic"), "a checkpoint\na receive m\n");

    CicRun run = CicRun.of("replay", FIGURE_17, bad, "--protocol=fi", "--json");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(bad + ":2: message 'm' is received before it is sent");
  }

  @Test
  void neverDrawsOverAScenario() throws IOException {
    Path other = Files.copy(FIGURE_17, dir.resolve("other.cic"));

    // This is what a shell makes of --html *.cic.
    CicRun run = CicRun.of("replay", "--protocol=fi", "--html", other, FIGURE_17);

    assertThat(run.status()).isEqualTo(2);
    assertThat(other).hasSameBinaryContentAs(FIGURE_17);
  }
}
