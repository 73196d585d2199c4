package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.compatibility.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoCommandTest {
  private static final String OURS = "cic-demo-" + ProcessHandle.current().pid() + "-";

  private static List<Path> demoDirectories() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return files.filter(file -> file.getFileName().toString().startsWith(OURS)).toList();
    }
  }

  @Test
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void recoversExactlyWhereSnapshotsDoNotAndLeavesNothingBehind() throws IOException {
    List<ProcessHandle> childrenBefore = ProcessHandle.current().children().toList();

    CicRun run = CicRun.of("demo", "--json");

    assertThat(run.status()).as(run.err()).isZero();
    JsonNode result = run.json();
    assertThat(result.get("balances"))
        .hasToString("[15211,1738,-10359,-1373,4735,11239,-584,-12607]");
    assertThat(result.get("kills").asInt()).isOne();
    assertThat(result.get("resumedAt").asLong()).isBetween(1L, 799_999L);
    assertThat(result.get("replayed").asLong()).isPositive();
    assertThat(result.at("/snapshots/kills").asInt()).isOne();
    assertThat(result.at("/snapshots/balances")).isNotEqualTo(result.get("expected"));
    Release.assertKeepsJsonKeys("demo", List.of(result));
    assertThat(ProcessHandle.current().children()).isSubsetOf(childrenBefore);
    assertThat(demoDirectories()).isEmpty();
  }

  @Test
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aClusterOutlivesItsCoordinatorAndLeavesNothingBehind() throws IOException {
    List<ProcessHandle> childrenBefore = ProcessHandle.current().children().toList();

    CicRun run =
        CicRun.of(
            "demo",
            "--cluster",
            "--victim=1",
            "--kill-at=10",
            "--hops=1000",
            "--fail-one-in=1000",
            "--json");

    assertThat(run.status()).as(run.err()).isZero();
    JsonNode result = run.json();
    assertThat(result.get("balances")).hasSize(8).isEqualTo(result.get("expected"));
    assertThat(result.get("nodes").asInt()).isEqualTo(3);
    Release.assertKeepsJsonKeys("demo --cluster", List.of(result));
    assertThat(result.get("kills").asInt()).isOne();
    assertThat(result.get("resumedAt").asLong()).isBetween(800L, 7_999L);
    assertThat(result.get("replayed").asLong()).isPositive();
    assertThat(ProcessHandle.current().children()).isSubsetOf(childrenBefore);
    // PostgreSQL is nobody's child, but names its directory.
    assertThat(ProcessHandle.allProcesses().flatMap(it -> it.info().commandLine().stream()))
        .noneMatch(command -> command.contains(OURS));
    assertThat(demoDirectories()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--cluster, --victim=4, --victim must be from 1 to 3",
    "--cluster, --kill-at=100, --kill-at must be from 1 to 80",
    "--json, --victim=1, Add --cluster"
  })
  void refusesAKillThatItCannotMake(String first, String second, String reason) {
    CicRun run = CicRun.of("demo", first, second);

    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains(reason);
  }
}
