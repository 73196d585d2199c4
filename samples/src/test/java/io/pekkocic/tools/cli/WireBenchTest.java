package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.compatibility.Release;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireBenchTest {
  @Test
  void countsEveryMessageOfBothVariants() {
    CicRun run = CicRun.of("bench", "wire", "--warm-up", 0.2, "--seconds", 1, "--json");

    assertThat(run.status()).as(run.err()).isZero();
    List<JsonNode> rows = run.jsonLines();
    assertThat(rows)
        .map(row -> row.get("variant").asText() + " " + row.get("inFlight"))
        .containsExactly("plain 1", "lazy-pi 1", "plain 256", "lazy-pi 256");
    Release.assertKeepsJsonKeys("bench wire", rows);
    assertThat(rows.subList(0, 2))
        .allSatisfy(row -> assertThat(row.get("bytesPerMessage").asDouble()).isGreaterThan(100));
    assertThat(rows.get(3).get("bytesOfPlain").asDouble()).isBetween(0.1, 1.3);
  }

  @ParameterizedTest
  @CsvSource({
    "bank, wire runs alone",
    "--variants=event-sourced, Leave out event-sourced",
    "--actors=1, --actors must be from 2"
  })
  void refusesWhatItCannotMeasure(String argument, String reason) {
    CicRun run = CicRun.of("bench", "wire", argument);

    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains(reason);
  }
}
