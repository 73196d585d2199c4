package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.status.Browser;
import io.pekkocic.acceptance.status.Management;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node's page speaks for all of them. */
final class ClusterStatusPageTest {
  private static final EntityTypeKey<String> WORKER = EntityTypeKey.create(String.class, "worker");

  private final TestStore store = new TestStore();
  private final Hold hold = new Hold();
  private final CompletableFuture<Address> stuckOn = new CompletableFuture<>();
  private final TestCluster cluster =
      new TestCluster(
          store,
          Management.CONFIG,
          node -> CheckpointedSharding.init(node, Entity.of(WORKER, entity -> worker())));

  @AfterEach
  void stop() throws InterruptedException {
    hold.release();
    cluster.crash();
    store.close();
  }

  @Test
  void itReportsOnEachNodeAlsoOnThoseThatDoNotAnswer(@TempDir Path directory) throws IOException {
    Management first = Management.start(cluster.add("pekko.cluster.roles = [front, \"<i>\"]"));
    Management second = Management.start(cluster.add(""));
    Address stuck = makeOneStuck();
    ActorSystem<Void> withoutPage = cluster.add("");
    awaitAnswer(first, withoutPage, "NO_PAGE");
    Management other = stuck.equals(cluster.oldest().address()) ? second : first;

    eventually()
        .untilAsserted(
            () ->
                assertThat(node(other, stuck).at("/groups/0/heldBackBy/0").asText())
                    .endsWith("order-7"));
    assertThat(node(other, stuck).get("self").asBoolean()).isFalse();
    assertThat(other.report().findValuesAsText("obstacle")).containsOnlyOnce("MEMBERS");

    cluster.isolate(withoutPage);
    assertThat(node(first, withoutPage.address()).get("answer").asText())
        .isIn("NO_ANSWER", "UNREACHABLE");
    awaitAnswer(first, withoutPage, "UNREACHABLE");
    awaitAnswer(first, cluster.nodes().get(1), "ANSWERED");

    Browser.assumeInstalled();
    lookAt(other, stuck, directory);
  }

  private static void lookAt(Management server, Address stuck, Path directory) throws IOException {
    try (Browser browser = new Browser(directory)) {
      browser.open(server.page());
      eventually()
          .untilAsserted(
              () ->
                  assertThat(browser.texts(".nodes .badge"))
                      .containsExactlyInAnyOrder("Answered", "Answered", "Unreachable"));

      assertThat(browser.texts(".notice"))
          .satisfiesExactly(
              silent -> assertThat(silent).startsWith("1 of 3 nodes did not report"),
              blame -> assertThat(blame).contains(":" + stuck.getPort().orElseThrow(), "order-7"));
      assertThat(browser.texts("svg path")).hasSize(2);
      assertThat(browser.text()).contains("<i>");
      browser.assertFitsWideAndNarrow("cluster");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  private Behavior<String> worker() {
    return Checkpointed.actor(
        Behaviors.receive(
            (context, text) -> {
              stuckOn.complete(context.getSystem().address());
              hold.pass();
              return Behaviors.same();
            }));
  }

  /** Returns the node on which an entity is now stuck in its handler. */
  private Address makeOneStuck() {
    ClusterSharding.get(cluster.oldest()).entityRefFor(WORKER, "order-7").tell("work");
    hold.awaitReached();
    return stuckOn.join();
  }

  private static void awaitAnswer(Management server, ActorSystem<?> node, String answer) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(node(server, node.address()).get("answer").asText()).isEqualTo(answer));
  }

  private static JsonNode node(Management server, Address address) {
    for (JsonNode node : server.report().get("nodes")) {
      if (node.get("address").asText().equals(address.toString())) {
        return node;
      }
    }
    throw new AssertionError("The page does not list " + address);
  }
}
