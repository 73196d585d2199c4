package io.pekkocic.tools.bank;

import io.pekkocic.tools.postgres.PostgresJvm;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Runs a bank on a cluster of child JVMs, and kills one. Call its steps in their order here.
 * Closing it, or the end of this JVM by any means, ends its processes and removes its files.
 */
public final class ClusterDemo implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  // Audits that go on being answered, with nothing new, mean that a transfer was lost.
  private static final int MAX_IDLE_AUDITS = 150;
  // A node's default dispatcher has eight or more.
  private static final int THREADS = 8 * Kill.NODES;

  private final BankSettings settings;
  private final PostgresJvm database;
  private final List<NodeJvm> nodes = new CopyOnWriteArrayList<>();
  private final Thread onShutdown = new Thread(this::cleanUp, "demo-clean-up");
  private String databaseUrl = "";
  private StoredBank resumedFrom = new StoredBank(0, 0);
  private List<NodeJvm> living = List.of();

  /** Starts PostgreSQL. */
  public ClusterDemo(BankSettings settings) throws IOException {
    this.settings = settings;
    database = new PostgresJvm(Demo.DIRECTORY_PREFIX);
    Runtime.getRuntime().addShutdownHook(onShutdown);
  }

  /** Forms the cluster. The first node founds it, and so is the oldest. */
  public void start() throws IOException {
    databaseUrl = database.awaitUrl();
    for (int number = 1; number <= Kill.NODES; number++) {
      nodes.add(new NodeJvm(number, settings, databaseUrl, pause()));
    }
    living = List.copyOf(nodes);
    String seed = null;
    for (NodeJvm node : living) {
      seed = node.join(seed);
    }
    awaitLiving();
  }

  /**
   * Starts the accounts, and kills a node when enough of their work is stored.
   *
   * @return how many transfers were known to be stored, or nothing if the bank finished first
   */
  public OptionalLong crash(Kill kill, LongConsumer onProgress) throws IOException {
    long total = settings.terms().transfers();
    long share = (long) Math.ceil(total * (kill.percent() / 100.0));
    long stored = Statement.transfers(auditUntil(share, onProgress));
    if (stored >= total) {
      return OptionalLong.empty();
    }
    living = new ArrayList<>(nodes);
    living.remove(kill.victim() - 1).kill();
    return OptionalLong.of(stored);
  }

  /** Waits until the others have downed the killed node. */
  public void settle() throws IOException {
    // Work that depends on the missing node is not stored meanwhile, but any other is.
    do {
      LockSupport.parkNanos(POLL.toNanos());
      resumedFrom = StoredBank.read(databaseUrl);
    } while (living.get(0).report().reachableNodes() > living.size());
    for (NodeJvm node : living) {
      node.hurry();
    }
    awaitLiving();
  }

  /** Runs the bank to its end. The counts of checkpoints are those of the living nodes. */
  public BankResult finish(LongConsumer onProgress) throws IOException {
    List<Statement> statements = auditUntil(settings.terms().transfers(), onProgress);
    List<NodeJvm.Report> reports = new ArrayList<>();
    for (NodeJvm node : living) {
      reports.add(node.report());
    }
    return new BankResult(
        Statement.balances(statements),
        Statement.transfers(statements),
        resumedFrom.transfers(),
        resumedFrom.inTransit(),
        reports.stream().mapToLong(NodeJvm.Report::rollbacks).max().orElse(0),
        reports.stream().mapToLong(NodeJvm.Report::basic).sum(),
        reports.stream().mapToLong(NodeJvm.Report::forced).sum());
  }

  private void awaitLiving() throws IOException {
    for (NodeJvm node : living) {
      node.awaitNodes(living.size());
    }
  }

  /** Statements are released once stored, so those that hold every transfer prove the end. */
  private List<Statement> auditUntil(long transfers, LongConsumer onProgress) throws IOException {
    long stored = 0;
    for (int idleAudits = 0; ; LockSupport.parkNanos(POLL.toNanos())) {
      List<Statement> statements = living.get(0).audit();
      long storedNow = Statement.transfers(statements);
      idleAudits = storedNow == stored ? idleAudits + 1 : 0;
      stored = storedNow;
      onProgress.accept(stored);
      if (stored >= transfers || idleAudits > MAX_IDLE_AUDITS) {
        return statements;
      }
    }
  }

  /** Returns the pause in each transfer that makes a small bank last until the kill. */
  private Duration pause() {
    Terms terms = settings.terms();
    return Demo.DOOMED_RUN
        .multipliedBy(Math.min(terms.accounts(), THREADS))
        .dividedBy(Math.max(1, terms.transfers()));
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException shuttingDown) {
      // The hook has started, and finds nothing left to do.
    }
  }

  /** A node that is started meanwhile ends with this JVM. */
  private synchronized void cleanUp() {
    nodes.forEach(NodeJvm::kill);
    database.close();
  }
}
