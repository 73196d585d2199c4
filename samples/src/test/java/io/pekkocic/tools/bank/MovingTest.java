package io.pekkocic.tools.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.GroupStatus;
import io.pekkocic.tools.cli.Cic;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Moves a bank in mid-run between directories, databases and clusters. */
class MovingTest {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Terms TERMS = new Terms(6, 2_000, 7);
  private static final BankSettings FAST = new BankSettings(TERMS, "lazy-pi", new Workload(0, 0));
  // At this pace a chain outlasts the test's patience, so all that happens is mid-run.
  private static final Duration CRAWL = Duration.ofMillis(50);

  private static LocalPostgres postgres;
  private static Path killed;

  private final List<BankNode> nodes = new ArrayList<>();

  @BeforeAll
  static void killABank(@TempDir Path database, @TempDir Path store) throws IOException {
    killed = store;
    BankSettings slow = new BankSettings(TERMS, "lazy-pi", new Workload(20_000, 0));
    try (BankJvm bank = new BankJvm(Design.CHECKPOINTED, slow, killed)) {
      postgres = LocalPostgres.start(database);
      assertThat(bank.follow(Progress::workStored)).as("killed before its end").isEmpty();
    }
  }

  @AfterEach
  void stopNodes() {
    while (!nodes.isEmpty()) {
      nodes.remove(nodes.size() - 1).close();
    }
  }

  @AfterAll
  static void stopDatabase() throws IOException {
    postgres.close();
  }

  @Test
  void aKilledBankGoesToPostgresAndBackAndEndsExactly(@TempDir Path back) throws SQLException {
    String database = emptyDatabase("there_and_back");

    cic("copy", "--from", killed, "--to", database);
    cic("copy", "--from", database, "--to", back);
    BankResult result = Design.CHECKPOINTED.run(FAST, back, progress -> {});

    assertThat(result.balances()).isEqualTo(TERMS.expectedBalances());
    assertThat(result.resumedAt()).isBetween(1L, TERMS.transfers() - 1);
    assertThat(result.replayed()).as("one transfer of each chain").isEqualTo(TERMS.accounts());
  }

  @Test
  void aKilledBankGrowsIntoAClusterWhoseSavepointIsRestoredUnderFewerNodes() throws Exception {
    String first = emptyDatabase("first");
    cic(
        "copy",
        "--from",
        killed,
        "--to",
        first,
        "--forget=terms",
        "--rename",
        "account-",
        "account/");
    long grownAt = StoredBank.read(first).transfers();
    start(2, first);
    eventually(() -> Statement.transfers(nodes.get(0).audit()) > grownAt);

    long before = Statement.transfers(nodes.get(0).audit());
    long line = nodes.get(1).group().savepoint("noon").toCompletableFuture().join();
    long after = Statement.transfers(nodes.get(0).audit());
    eventually(() -> nodes.get(0).status().storedLine().orElse(0) > line + 3);
    String second = emptyDatabase("second");
    cic("copy", "--from", first, "--line", "noon", "--to", second);
    assertThat(StoredBank.read(second).transfers()).isBetween(before, after);
    eventually(() -> StoredBank.read(first).transfers() > after);
    stopNodes();

    start(1, second);
    BankNode node = nodes.get(0);
    node.hurry();
    eventually(() -> Statement.transfers(node.audit()) >= TERMS.transfers());

    assertThat(Statement.balances(node.audit())).isEqualTo(TERMS.expectedBalances());
    GroupStatus.Recovery recovery = node.status().lastRecovery().orElseThrow();
    assertThat(recovery.replayedMessages()).isEqualTo(TERMS.accounts());
  }

  /** It has no table either. */
  private static String emptyDatabase(String name) throws SQLException {
    try (Connection connection = DriverManager.getConnection(postgres.url());
        var statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    }
    return postgres.url().replace("/postgres?", "/" + name + "?");
  }

  private void start(int count, String database) {
    for (int i = 0; i < count; i++) {
      nodes.add(new BankNode(FAST, database, CRAWL));
      nodes.get(i).join(nodes.get(0).address());
    }
    nodes.forEach(node -> node.awaitNodes(count));
  }

  private static void cic(Object... args) {
    var err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Cic.run(new PrintWriter(new StringWriter()), new PrintWriter(err), words);
    assertThat(status).as(err.toString()).isZero();
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(PATIENCE).until(condition);
  }
}
