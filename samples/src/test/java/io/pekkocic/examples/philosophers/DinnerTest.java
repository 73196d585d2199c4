package io.pekkocic.examples.philosophers;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class DinnerTest {
  private static final int SEATS = 5;
  private static final int MEALS = 12;

  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.cic.checkpoint.messages = 3
          pekko.actor.testkit.typed.single-expect-default = 30s
          pekko.log-dead-letters = off
          """);

  @Test
  void everyMealIsEatenOnceAndNoForkIsSharedThroughCrashes() {
    for (int stage = 1; stage <= 5; stage++) {
      var dinner = kit.spawn(Dinner.create(SEATS, MEALS, kit.probe(String.class).ref()));
      awaitUses(dinner, stage * 15);
      kit.commit();
      // These meals are lost with the crash, and must be eaten again.
      kit.store().stallWrites();
      awaitUses(dinner, stage * 15 + 4);
      kit.assertNoOutsideInput(Fork.GetUses.class);
      assertThat(kit.history()).hasNoUselessCheckpoints();
      kit.crash();
      kit.store().heal();
    }

    TestProbe<String> host = kit.probe(String.class);
    var dinner = kit.spawn(Dinner.create(SEATS, MEALS, host.ref()));

    assertThat(host.receiveSeveralMessages(SEATS)).doesNotHaveDuplicates();
    assertThat(uses(dinner)).containsOnly(2 * MEALS);
    assertThat(kit.group().status().lastRecovery().orElseThrow().members()).isEqualTo(2 * SEATS);
  }

  private void awaitUses(ActorRef<Fork.GetUses> dinner, int total) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .until(() -> uses(dinner).stream().mapToInt(uses -> uses).sum() >= total);
  }

  private List<Integer> uses(ActorRef<Fork.GetUses> dinner) {
    TestProbe<Integer> answers = kit.probe(Integer.class);
    dinner.tell(new Fork.GetUses(answers.ref()));
    return answers.receiveSeveralMessages(SEATS);
  }
}
