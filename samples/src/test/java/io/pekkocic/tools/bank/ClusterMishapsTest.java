package io.pekkocic.tools.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.tools.postgres.LocalPostgres;
import io.pekkocic.tools.process.Pause;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A bank on three JVMs and PostgreSQL, whose nodes are killed, paused or restarted in turn. {@code
 * -Dpekkocic.seed} names the first run, and {@code -Dpekkocic.seeds} their number.
 */
@EnabledIfSystemProperty(named = "pekkocic.long", matches = "true")
@DisabledOnOs(OS.WINDOWS)
class ClusterMishapsTest {
  private static final int NODES = 3;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  // At this pace a chain outlasts the test's patience, so all that happens is mid-run.
  private static final Duration CRAWL = Duration.ofMillis(50);

  private enum Mishap {
    KILL,
    /** For too short a time to be downed. */
    PAUSE,
    /** Until the others have downed it. It then runs on until it hears of that. */
    PAUSE_UNTIL_DOWNED,
    RESTART
  }

  @TempDir private Path directory;
  private final List<NodeJvm> started = new ArrayList<>();
  private final List<NodeJvm> nodes = new ArrayList<>();

  static LongStream seeds() {
    long first = Long.getLong("pekkocic.seed", 1);
    return LongStream.range(first, first + Long.getLong("pekkocic.seeds", 50));
  }

  @AfterEach
  void killNodes() {
    started.forEach(NodeJvm::kill);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  @SuppressWarnings("try") // A pause is only held.
  void endsWithExactBalances(long seed) throws Exception {
    Terms terms = new Terms(12, 3_000, seed);
    BankSettings settings = new BankSettings(terms, "lazy-pi", new Workload(0, 0));
    Mishap mishap = Mishap.values()[(int) (seed % Mishap.values().length)];
    try (LocalPostgres postgres = LocalPostgres.start(directory)) {
      add(NODES, settings, postgres);
      awaitProgress();

      // Twelve seeds bring each mishap to each node. The first has the coordinator.
      NodeJvm victim = nodes.remove((int) (seed % NODES));
      switch (mishap) {
        case KILL -> victim.kill();
        case PAUSE -> {
          try (Pause paused = victim.pause()) {
            Thread.sleep(1_500);
          }
          nodes.add(victim);
        }
        case PAUSE_UNTIL_DOWNED -> {
          try (Pause paused = victim.pause()) {
            awaitNodes();
            awaitProgress();
          }
        }
        case RESTART -> {
          victim.leave();
          add(1, settings, postgres);
        }
      }
      awaitNodes();
      awaitProgress();
      assertThat(transfers()).as("the mishap came before the end").isLessThan(terms.transfers());

      for (NodeJvm node : nodes) {
        node.hurry();
      }
      await().atMost(PATIENCE).until(() -> transfers() >= terms.transfers());
      List<Statement> statements = nodes.get(0).audit();
      assertThat(Statement.transfers(statements)).isEqualTo(terms.transfers());
      assertThat(Statement.balances(statements)).isEqualTo(terms.expectedBalances());
      if (mishap == Mishap.RESTART) {
        assertThat(nodes.get(0).report().rollbacks()).isZero();
      }
      killNodes();
    }
  }

  private void add(int count, BankSettings settings, LocalPostgres postgres) throws IOException {
    int first = started.size();
    for (int i = 0; i < count; i++) {
      started.add(new NodeJvm(first + i + 1, settings, postgres.url(), CRAWL));
    }
    for (NodeJvm node : started.subList(first, started.size())) {
      node.join(nodes.isEmpty() ? null : nodes.get(0).address());
      nodes.add(node);
    }
    awaitNodes();
  }

  private void awaitNodes() throws IOException {
    for (NodeJvm node : nodes) {
      node.awaitNodes(nodes.size());
    }
  }

  private void awaitProgress() throws IOException {
    long before = transfers();
    await().atMost(PATIENCE).until(() -> transfers() > before + 24);
  }

  private long transfers() throws IOException {
    return Statement.transfers(nodes.get(0).audit());
  }
}
