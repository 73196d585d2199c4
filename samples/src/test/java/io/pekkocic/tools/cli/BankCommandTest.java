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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BankCommandTest {
  private static final String SMALL = "--accounts 4 --hops 5 --seed 1";
  private static final String SMALL_BALANCES = "[986,921,1105,988]";
  private static final String LARGE = "--accounts 8 --hops 100000 --seed 42";
  private static final String LARGE_BALANCES = "[15211,1738,-10359,-1373,4735,11239,-584,-12607]";

  @TempDir Path dir;

  private CicRun bank(String arguments) {
    return CicRun.of(
        Stream.concat(Stream.of("bank", "--dir", dir), Stream.of(arguments.split(" "))).toArray());
  }

  private JsonNode result(String arguments) {
    CicRun run = bank(arguments + " --json");
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  @Test
  void endsWithThePublishedBalances() {
    JsonNode result = result(LARGE);

    assertThat(result.fieldNames())
        .toIterable()
        .containsExactly(
            "balances", "transfers", "resumedAt", "replayed", "rollbacks", "basic", "forced");
    assertThat(result.get("balances")).hasToString(LARGE_BALANCES);
    assertThat(result.get("transfers").asLong()).isEqualTo(800_000);
    assertThat(result.get("resumedAt").asLong()).isZero();
    Release.assertKeepsJsonKeys("bank", List.of(result));
  }

  @Test
  void failingHandlersChangeNoBalance() {
    JsonNode result = result(LARGE + " --fail-one-in 2000");

    assertThat(result.get("balances")).hasToString(LARGE_BALANCES);
    assertThat(result.get("rollbacks").asLong()).isPositive();
    assertThat(result.get("resumedAt").asLong()).isZero();
  }

  @Test
  void finishesEvenIfEveryOtherHandlerFails() {
    assertThat(result(SMALL + " --fail-one-in 2").get("balances")).hasToString(SMALL_BALANCES);
  }

  @Test
  void aFinishedBankGivesTheSameResultAndKeepsItsTerms() {
    assertThat(bank(SMALL).out()).contains("1,105", "Every balance is exact.");

    for (String other :
        new String[] {"--accounts 3 --hops 5 --seed 1", "--accounts 4 --hops 5 --seed 2"}) {
      CicRun refused = bank(other);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("holds a bank with " + SMALL);
    }

    JsonNode again = result(SMALL + " --protocol fi --work-micros 3 --fail-one-in 9");
    assertThat(again.get("balances")).hasToString(SMALL_BALANCES);
    assertThat(again.get("resumedAt").asLong()).isEqualTo(20);
    assertThat(again.get("replayed").asLong()).isZero();
  }

  @Test
  void aBankWithNoTransfersEndsAtOnce() {
    assertThat(result("--accounts 2 --hops 0").get("balances")).hasToString("[1000,1000]");
  }

  @ParameterizedTest
  @CsvSource({
    "--accounts 1, --accounts must be",
    "--accounts many, 'many'",
    "--hops -1, --hops must be",
    "--work-micros -1, --work-micros must be",
    "--fail-one-in 1, --fail-one-in must be",
    "--protocol lazy, lazy-pi"
  })
  void badArgumentsAreRefusedBeforeAnythingIsStored(String arguments, String cause) {
    CicRun run = bank(arguments + " --json");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aFileInPlaceOfTheDirectoryIsRefusedAndKept() throws IOException {
    Path file = Files.writeString(dir.resolve("notes"), "mine");

    CicRun run = CicRun.of("bank", "--dir", file);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(file.toString());
    assertThat(file).hasContent("mine");
  }
}
