package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.compatibility.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExploreCommandTest {
  @TempDir Path dir;

  @Test
  void findsACounterexampleThatReplays() {
    Path file = dir.resolve("found.cic");

    CicRun run = CicRun.of("explore", "--protocol=fine", "--messages=4", "--json", "--out", file);

    assertThat(run.status()).isEqualTo(1);
    assertThat(file).hasContent(run.json().get("counterexample").asText());
    assertThat(CicRun.of("replay", file, "--protocol=fine").status()).isEqualTo(1);
    assertThat(CicRun.of("replay", file, "--protocol=fi").status()).isZero();
  }

  @Test
  void saysWhenThereIsNone() {
    CicRun run = CicRun.of("explore", "--protocol=fi", "--messages=2", "--json");
    Release.assertKeepsJsonKeys("explore", run.jsonLines());

    assertThat(run.status()).isZero();
    assertThat(run.json().get("counterexample").isNull()).isTrue();
    assertThat(run.json().get("states").asLong()).isPositive();
  }

  @Test
  void searchesAtRandomWhereBoundsAreTooLargeToExhaust() {
    CicRun refused = CicRun.of("explore", "--protocol=uncoordinated", "--messages=200");
    CicRun sampled =
        CicRun.of("explore", "--protocol=uncoordinated", "--messages=200", "--random=50");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("random runs");
    assertThat(sampled.status()).isEqualTo(1);
    assertThat(sampled.out()).contains("shrunk run", "P1 send m1 P2");
  }

  @Test
  void takesAProtocolFromTheUsersClasspath() throws IOException {
    Path source =
        Files.writeString(
            dir.resolve("Never.java"),
            """
            import io.pekkocic.protocol.*;
            public class Never implements Protocol {
              public Never(int process) {}
              public long clock() { return 1; }
              public Stamp send(int to) { return Stamp.of(1); }
              public boolean forcesCheckpoint(Stamp message) { return false; }
              public void checkpoint() {}
              public void receive(Stamp message) {}
              public Protocol copy() { return this; }
            }
            """);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, source.toString()))
        .isZero();

    assertThat(CicRun.of("explore", "--protocol=Never").err()).contains("Unknown protocol");
    assertThat(CicRun.of("explore", "--protocol=Never", "--classpath", dir).status()).isEqualTo(1);
  }
}
