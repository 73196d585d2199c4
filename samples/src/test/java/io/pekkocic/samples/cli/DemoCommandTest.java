package io.pekkocic.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DemoCommandTest {
  private static List<Path> demoDirectories() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      String ours = "cic-demo-" + ProcessHandle.current().pid() + "-";
      return files.filter(file -> file.getFileName().toString().startsWith(ours)).toList();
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
    assertThat(ProcessHandle.current().children()).isSubsetOf(childrenBefore);
    assertThat(demoDirectories()).isEmpty();
  }
}
