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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The runs are far too short to say anything about speed. */
class BenchCommandTest {
  private static CicRun bench(String arguments, Object... more) {
    String quick =
        "--repeats 1 --warm-up 0 --jvm-option=-Xms32m --jvm-option=-XX:-AlwaysPreTouch"
            + " --jvm-option=-XX:TieredStopAtLevel=1";
    return CicRun.of(
        Stream.of(("bench " + arguments).split(" "), more, quick.split(" "))
            .flatMap(Stream::of)
            .toArray());
  }

  @Test
  void aProtocolIsSetAgainstPlainAndRecoversFromWhatItStored(@TempDir Path dir) {
    Path chart = dir.resolve("bank.svg");
    CicRun run =
        bench("bank --variants plain,fi,member:fi --actors 8 --seconds 0.7 --json --svg", chart);

    assertThat(run.status()).as(run.err()).isZero();
    List<JsonNode> results = run.jsonLines();
    assertThat(results)
        .map(result -> result.get("variant").asText())
        .containsExactly("plain", "fi", "member:fi");
    assertThat(results.get(0).get("storedLines").asLong()).isZero();
    assertThat(results.get(0).get("recoveryMillis").isNull()).isTrue();
    assertThat(results.get(1).get("messagesPerSecond").asDouble()).isPositive();
    assertThat(results.get(1).get("storeBytes").asLong()).isPositive();
    assertThat(results.get(1).get("recoveredExactly").asBoolean()).isTrue();
    assertThat(results.get(2).get("recoveredExactly").asBoolean()).isTrue();
    assertThat(chart).content().contains("fi, bank 8");
    Release.assertKeepsJsonKeys("bench", results);
  }

  @Test
  void keyedSumsAreExactAfterACrashAndTheRunIsProfiled(@TempDir Path dir) {
    Path profiles = dir.resolve("new directory");
    CicRun run =
        bench("keyed --variants lazy-pi --actors 50 --seconds 1.5 --json --profile", profiles);

    assertThat(run.status()).as(run.err()).isZero();
    JsonNode result = run.jsonLines().get(0);
    assertThat(result.get("messagesPerSecond").asDouble()).isPositive();
    assertThat(result.get("lineAgeMillis").asDouble()).isPositive();
    assertThat(result.get("recoveredExactly").asBoolean()).isTrue();
    assertThat(profiles.resolve("keyed-50-lazy-pi-1.jfr")).isNotEmptyFile();
    assertThat(profiles.resolve("keyed-50-lazy-pi-1.txt"))
        .content()
        .contains("default-dispatcher", "workload.Hop in io.pekkocic.");
  }

  @Test
  void heldRepliesAreTimedWithAndWithoutAStraggler() {
    CicRun run = bench("straggler --variants lazy-pi --actors 4 --seconds 0.5 --json");

    assertThat(run.status()).as(run.err()).isZero();
    JsonNode result = run.jsonLines().get(0);
    assertThat(result.get("latencyP99Micros").asDouble()).isPositive();
    assertThat(result.get("latencyP99WithoutStragglerMicros").asDouble()).isPositive();
    assertThat(result.get("recoveredExactly").asBoolean()).isTrue();
  }

  @Test
  void everyDurableVariantAnswersClientsFromPostgres() {
    CicRun run =
        bench(
            "replies --variants lazy-pi,event-sourced,durable-state --actors 2 --seconds 0.1 --no-recovery --json");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.jsonLines())
        .hasSize(3)
        .allSatisfy(result -> assertThat(result.get("messagesPerSecond").asDouble()).isPositive());
  }

  @Test
  void aSoakShowsSizesOverTime(@TempDir Path dir) {
    Path chart = dir.resolve("soak.svg");
    CicRun run = bench("ring --variants lazy-pi --seconds 0.2 --soak --no-recovery --svg", chart);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().substring(run.out().indexOf("Seconds")).lines()).hasSize(2 + 20);
    assertThat(chart).content().contains("lazy-pi: heap", "lazy-pi: store");
  }

  @Test
  void flinkRecoversExactlyOrItsAbsenceIsExplained() {
    CicRun run = bench("keyed --variants flink --actors 50 --seconds 1.5 --json");

    if (!Boolean.getBoolean("pekkocic.flink")) {
      assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
      assertThat(run.err()).hasLineCount(1).contains("mvn -Pflink");
      return;
    }
    assertThat(run.status()).as(run.err()).isZero();
    JsonNode result = run.jsonLines().get(0);
    assertThat(result.get("messagesPerSecond").asDouble()).isPositive();
    assertThat(result.get("lineAgeMillis").asDouble()).isPositive();
    assertThat(result.get("recoveredExactly").asBoolean()).isTrue();
  }

  private static String saved(String workload, int actors, String variant, int speed) {
    return """
        {"workload":"%s","actors":%d,"variant":"%s","messagesPerSecond":%d,"lineAgeMillis":750}
        """
        .formatted(workload, actors, variant, speed);
  }

  @Test
  void savedResultsOfSeveralCommandsMakeOneChart(@TempDir Path dir) throws IOException {
    Path first =
        Files.writeString(
            dir.resolve("1.json"),
            saved("bank", 64, "fi", 111)
                + saved("bank", 1000, "fi", 222)
                + saved("ring", 8, "fi", 333));
    Path second =
        Files.writeString(
            dir.resolve("2.json"),
            saved("bank", 64, "fi", 444) + saved("keyed", 1000, "flink", 555));
    Path chart = dir.resolve("sizes.svg");

    CicRun run =
        CicRun.of("bench", "bank", "keyed", "--from", first, "--from", second, "--svg", chart);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(chart)
        .content()
        .contains("(fi), 64: 444", "(fi), 1,000: 222", "Flink, 1,000: 555", "Flink, 1,000: 0.75")
        .doesNotContain(": 111", "ring:");
    assertThat(CicRun.of("bench", "star", "--from", first).err()).contains("no result of star");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Medians of 3", "null", "{}", "{\"actors\":64,\"inFlight\":1}"})
  void aFileOfOtherTextIsRefused(String text, @TempDir Path dir) throws IOException {
    Path file = Files.writeString(dir.resolve("bad.json"), saved("bank", 2, "fi", 1) + text);

    CicRun run = CicRun.of("bench", "bank", "--from", file);

    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains("Line 2 of " + file);
  }

  @ParameterizedTest
  @CsvSource({
    "bnak, 'Choose from bank, ping-pong'",
    "bank --variants member:plain, or member:PROTOCOL",
    "bank --variants lazy, 'Choose from plain, '",
    "bank --variants flink, flink runs only the workload keyed",
    "bank --from saved.json, --from measures nothing",
    "start, Add --nodes",
    "ring --nodes 2, 'Choose from bank, straggler, start'",
    "bank --nodes 0, --nodes must be from 1 to 16",
    "straggler --nodes 1, --nodes must be from 2",
    "bank --nodes 2 --variants event-sourced, Leave out event-sourced",
    "bank --nodes 2 --soak, are for one JVM",
    "bank --actors 1, --actors must be from 2",
    "ping-pong --actors 3, must be even",
    "bank --seconds NaN, --seconds must be",
    "bank --work-micros -1, --work-micros must be",
    "bank --set no-value, no-value",
    "bank --jvm-option=-XX:+NoSuchOption, gave no result",
  })
  void whatCannotBeMeasuredIsRefused(String arguments, String reason) {
    CicRun run = bench(arguments);

    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains(reason);
  }
}
