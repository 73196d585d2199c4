package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The runs are far too short to say anything about speed. */
class NodesBenchTest {
  private static List<JsonNode> bench(String arguments) {
    String quick = " --nodes 2 --repeats 1 --warm-up 0 --json --jvm-option=-XX:TieredStopAtLevel=1";
    CicRun run = CicRun.of((Object[]) ("bench " + arguments + quick).split(" "));
    assertThat(run.status()).as(run.err()).isZero();
    return run.jsonLines();
  }

  @Test
  void aBankOnTwoNodesAddsUpAndItsBytesAreCounted() {
    JsonNode result = bench("bank --variants lazy-pi --actors 20 --seconds 2").get(0);

    assertThat(result.get("messagesPerSecond").asDouble()).isPositive();
    assertThat(result.get("lineAgeMillis").asDouble()).isPositive();
    assertThat(result.get("addsUp").asBoolean()).isTrue();
    assertThat(result.get("wireBytesPerMessage").asDouble()).isPositive();
    assertThat(result.get("storeBytesPerSecond")).hasSize(2);
  }

  @Test
  @EnabledIfSystemProperty(named = "pekkocic.long", matches = "true")
  void plainShardingAnswersWhileAnEntityBlocksAndANodeIsPaused() {
    JsonNode result = bench("straggler --variants plain --seconds 1").get(0);

    assertThat(result.get("blocks").asLong()).isPositive();
    for (String condition : List.of("allWell", "entityBlocked", "nodeUnreachable")) {
      assertThat(result.get(condition).get("p99Millis").asDouble()).as(condition).isPositive();
      assertThat(result.get(condition).get("unansweredShare").asDouble()).as(condition).isZero();
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "pekkocic.long", matches = "true")
  void aFreshClusterServesWhatAnotherStored() {
    JsonNode result = bench("start --variants lazy-pi --actors 100").get(0);

    assertThat(result.get("serveMillis").asDouble()).isPositive();
    assertThat(result.get("recoveredExactly").asBoolean()).isTrue();
  }
}
