package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.compatibility.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir Path dir;

  @Test
  void reportsEveryProtocolOnEveryWorkloadInEachForm() throws IOException {
    Path csv = dir.resolve("all.csv");
    Path svg = dir.resolve("all.svg");

    List<JsonNode> results =
        CicRun.of(
                "compare",
                "--processes=4,8",
                "--messages=500",
                "--json",
                "--csv",
                csv,
                "--svg",
                svg)
            .jsonLines();

    int workloads = 2 * 4 * 2;
    assertThat(results).hasSize(workloads * 13);
    Release.assertKeepsJsonKeys("compare", results);
    assertThat(results)
        .filteredOn(result -> result.get("controlMessages").asLong() > 0)
        .map(result -> result.get("protocol").asText())
        .containsOnly("chandy-lamport", "koo-toueg");
    List<String> lines = Files.readAllLines(csv);
    assertThat(lines).hasSize(1 + results.size());
    assertThat(lines.get(0)).startsWith("traffic,rates,processes,messages,protocol,basic,forced,");
    assertThat(lines.get(1))
        .startsWith("random,equal,4,500,uncoordinated," + results.get(0).get("basic") + ",0,");
    assertThat(svg).content().contains("<svg", "lazy-pi", "all-knowing");
  }

  @Test
  void showsPeopleJustWhatTheyAskedFor() {
    CicRun run =
        CicRun.of("compare", "--protocols=fi", "--processes=4", "--traffic=ring", "--rates=equal");

    assertThat(run.out())
        .contains("4 processes, ring", "Stamp bytes", "Checkpoints per 1,000 messages")
        .doesNotContain("star", "bcs", "unequal");
  }

  @Test
  void postponingSavesCheckpointsButFewerThanALongerPeriodDoes() {
    assertThat(total("--postpone"))
        .isLessThan(total("--period=40"))
        .isGreaterThan(total("--period=60"));
  }

  private static long total(String option) {
    return CicRun.of(
            "compare",
            "--protocols=lazy-pi",
            "--processes=16",
            "--messages=5000",
            "--pace=restarting",
            "--json",
            option)
        .jsonLines()
        .stream()
        .filter(result -> result.get("protocol").asText().equals("lazy-pi"))
        .mapToLong(result -> result.get("total").asLong())
        .sum();
  }

  @Test
  void refusesAGroupOfOne() {
    CicRun run = CicRun.of("compare", "--processes=1");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("processes must be from 2 to 1024");
  }
}
