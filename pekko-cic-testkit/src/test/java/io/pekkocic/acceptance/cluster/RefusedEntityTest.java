package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.Puppet.cue;
import static io.pekkocic.acceptance.cluster.TestCluster.collect;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.GroupEvent;
import io.pekkocic.testkit.TestStore;
import java.util.Collections;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.typed.ActorSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Entities that break a limit, and that sharding starts again for their mail. */
final class RefusedEntityTest {
  private static final int ATTEMPTS = 8;
  private static final String TOO_LONG = "x".repeat(2_000);

  private final TestStore store = new TestStore();
  private final Queue<String> cues = new ConcurrentLinkedQueue<>();
  private final Queue<String> confirmed = new ConcurrentLinkedQueue<>();
  private final TestCluster cluster =
      new TestCluster(
          store,
          """
          pekko.cic.limits { message-size = 1KiB, state-size = 1KiB }
          pekko.cic.checkpoint.messages = 1
          pekko.cic.recovery.max-attempts = %d
          """
              .formatted(ATTEMPTS),
          node -> Puppet.init(node, this::act));

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void aMessageToBlameIsGivenUpAndOtherwiseStartsGrowRarer() {
    ActorSystem<Void> node = cluster.add("");
    Queue<DeadLetter> dead = collect(node, DeadLetter.class);
    Queue<GroupEvent> events = collect(node, GroupEvent.class);
    cue(node, "hoarder", "hoard");
    eventually().until(() -> attemptsAt("hoard") >= 2);

    cue(node, "shouter", "shout");
    eventually()
        .until(() -> dead.stream().anyMatch(it -> it.message().equals(new Puppet.Cue("shout"))));
    assertThat(attemptsAt("shout")).isEqualTo(ATTEMPTS);
    assertThat(attemptsAt("hoard")).isLessThan(ATTEMPTS);

    cue(node, "shouter", "confirm");
    eventually().until(() -> confirmed.contains("confirm"));
    eventually()
        .until(() -> events.stream().anyMatch(it -> it.description().contains("dead letters")));
  }

  private int attemptsAt(String cue) {
    return Collections.frequency(cues, cue);
  }

  private void act(Puppet puppet, String cue) {
    cues.add(cue);
    switch (cue) {
      case "hoard" -> puppet.state = TOO_LONG;
      case "shout" -> cue(puppet.node, "listener", TOO_LONG);
      default -> puppet.member.afterCommit(() -> confirmed.add(cue));
    }
  }
}
