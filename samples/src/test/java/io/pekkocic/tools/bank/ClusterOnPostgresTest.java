package io.pekkocic.tools.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.GroupStatus;
import io.pekkocic.tools.cli.Cic;
import io.pekkocic.tools.postgres.LocalPostgres;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterOnPostgresTest {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Terms TERMS = new Terms(6, 2_000, 7);
  // At this pace a chain outlasts the test's patience, so all that happens is mid-run.
  private static final Duration CRAWL = Duration.ofMillis(50);

  @TempDir private Path directory;
  private final List<BankNode> nodes = new ArrayList<>();

  @Test
  void outlivesARestartOfTheDatabaseAndThenOneOfEveryNode() throws IOException {
    try (LocalPostgres postgres = LocalPostgres.start(directory)) {
      try {
        restartDatabaseUnder(start(2, postgres), postgres);
        stopNodes();

        StoredBank stored = StoredBank.read(postgres.url());
        assertThat(stored.transfers()).isBetween(1L, TERMS.transfers() - 1);
        assertThat(stored.inTransit()).as("one transfer of each chain").isEqualTo(6);
        assertThat(inspect(postgres).get("members").findValuesAsText("id"))
            .containsExactly(
                "account/0", "account/1", "account/2", "account/3", "account/4", "account/5");

        BankNode node = start(3, postgres);
        nodes.forEach(BankNode::hurry);
        eventually(() -> Statement.transfers(node.audit()) >= TERMS.transfers());

        assertThat(Statement.balances(node.audit())).isEqualTo(TERMS.expectedBalances());
        assertThat(node.status().lastRecovery().map(GroupStatus.Recovery::replayedMessages))
            .contains(6L);
      } finally {
        stopNodes();
      }
    }
  }

  private static void restartDatabaseUnder(BankNode node, LocalPostgres postgres)
      throws IOException {
    eventually(() -> Statement.transfers(node.audit()) > 0);
    postgres.stop();
    eventually(() -> !node.status().isHealthy());
    long commits = node.status().commits();
    long checkpoints = node.status().basicCheckpoints();
    eventually(() -> node.status().basicCheckpoints() > checkpoints);

    postgres.startAgain();

    eventually(() -> node.status().isHealthy() && node.status().commits() > commits);
    assertThat(node.status().rollbacks()).isZero();
  }

  private BankNode start(int count, LocalPostgres postgres) {
    BankSettings settings = new BankSettings(TERMS, "lazy-pi", new Workload(0, 0));
    for (int i = 0; i < count; i++) {
      nodes.add(new BankNode(settings, postgres.url(), CRAWL));
      nodes.get(i).join(nodes.get(0).address());
    }
    nodes.forEach(node -> node.awaitNodes(count));
    return nodes.get(0);
  }

  private void stopNodes() {
    while (!nodes.isEmpty()) {
      nodes.remove(nodes.size() - 1).close();
    }
  }

  private static JsonNode inspect(LocalPostgres postgres) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Cic.run(
            new PrintWriter(out),
            new PrintWriter(err),
            "inspect",
            "--jdbc",
            postgres.url(),
            "--json");
    assertThat(status).as(err.toString()).isZero();
    return Json.read(out.toString(), JsonNode.class);
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(PATIENCE).until(condition);
  }
}
