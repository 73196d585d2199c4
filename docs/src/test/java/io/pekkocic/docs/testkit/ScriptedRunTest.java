package io.pekkocic.docs.testkit;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.ScriptedRun;
import io.pekkocic.testkit.diagram.Diagram;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ScriptedRunTest {

  @Test
  void theDefaultProtocolBreaksTheCycle(@TempDir Path directory) throws IOException {
    Scenario scenario =
        Scenario.parse(
            """
            bob send request alice
            alice receive request
            alice checkpoint
            alice send reply bob
            bob receive reply
            """);

    assertThat(ScriptedRun.play(scenario, "uncoordinated")).hasUselessCheckpoints();

    History history = ScriptedRun.play(scenario, "lazy-pi");
    assertThat(history).hasForcedCheckpoints().hasNoUselessCheckpoints();
    Files.writeString(directory.resolve("run.html"), Diagram.of(history).toHtml());

    assertThat(directory.resolve("run.html")).content().contains("<svg", "alice");
  }
}
