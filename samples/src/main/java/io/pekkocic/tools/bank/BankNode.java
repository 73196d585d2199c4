package io.pekkocic.tools.bank;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupStatus;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.ShardRegion;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.pattern.Patterns;

/** One node of a sharded bank, on loopback, that keeps its lines in PostgreSQL. */
final class BankNode implements AutoCloseable {
  private static final Duration USUAL_PATIENCE = Duration.ofSeconds(90);
  private static final long POLLS_BETWEEN_ASKS = Duration.ofSeconds(2).dividedBy(BankSystem.POLL);
  // Far fewer than a shard region can buffer.
  private static final int ASKS_AT_ONCE = 2_000;

  private final BankSystem system;
  private final Cluster cluster;
  private final ShardedBranch branch;
  private final ActorRef region;
  private final Duration patience;

  /** Starts a node whose transfers each take {@code pause} longer, until {@link #hurry}. */
  BankNode(BankSettings settings, String databaseUrl, Duration pause) {
    system =
        new BankSystem(
            settings
                .config()
                .withFallback(ConfigFactory.parseResources(BankNode.class, "cluster.conf"))
                .withFallback(LocalPostgres.config(databaseUrl))
                .resolve());
    cluster = Cluster.get(system.actors());
    branch = new ShardedBranch(settings, system.actors(), pause);
    region = Adapter.toClassic(branch.open());
    // An audit may have to wait for one transfer of every chain.
    patience =
        USUAL_PATIENCE.plusMillis(
            settings.terms().accounts() * settings.workload().micros() / 1000);
  }

  String address() {
    return cluster.selfMember().address().toString();
  }

  void join(String address) {
    cluster.manager().tell(Join.create(AddressFromURIString.parse(address)));
  }

  /** Waits until sharding spreads accounts over exactly so many nodes. */
  void awaitNodes(int nodes) {
    await(
        "The cluster did not come to have " + nodes + " nodes",
        () -> cluster.state().members().size() == nodes && regions() == nodes);
  }

  private int regions() {
    return Patterns.ask(region, ShardRegion.getCurrentRegionsInstance(), Duration.ofMillis(500))
        .thenApply(answer -> ((ShardRegion.CurrentRegions) answer).getRegions().size())
        .exceptionally(unanswered -> 0)
        .toCompletableFuture()
        .join();
  }

  int reachableNodes() {
    var state = cluster.state();
    return state.members().size() - state.unreachable().size();
  }

  void hurry() {
    branch.hurry();
  }

  GroupStatus status() {
    return group().status();
  }

  CheckpointGroup group() {
    return CheckpointGroup.get(system.actors());
  }

  /** Returns a stored statement of each account, and starts those that are not running. */
  List<Statement> audit() {
    int accounts = branch.terms().accounts();
    List<Statement> statements = new ArrayList<>();
    while (statements.size() < accounts) {
      int first = statements.size();
      statements.addAll(audit(first, Math.min(accounts, first + ASKS_AT_ONCE)));
    }
    return statements;
  }

  /** An audit comes from outside the group and may be lost, so it is repeated until answered. */
  private List<Statement> audit(int first, int end) {
    List<CompletableFuture<Statement>> answers =
        IntStream.range(first, end).mapToObj(i -> new CompletableFuture<Statement>()).toList();
    AtomicLong polls = new AtomicLong();
    await(
        "The accounts did not answer",
        () -> {
          if (polls.getAndIncrement() % POLLS_BETWEEN_ASKS == 0) {
            IntStream.range(first, end).forEach(i -> ask(i, answers.get(i - first)));
          }
          return answers.stream().allMatch(CompletableFuture::isDone);
        });
    return answers.stream().map(CompletableFuture::join).toList();
  }

  private void ask(int account, CompletableFuture<Statement> answer) {
    if (!answer.isDone()) {
      branch.account(account).ask(Account.Audit::new, patience).thenAccept(answer::complete);
    }
  }

  private void await(String otherwise, BooleanSupplier condition) {
    long deadline = System.nanoTime() + patience.toNanos();
    system.await(
        () -> {
          boolean met = condition.getAsBoolean();
          if (!met && System.nanoTime() > deadline) {
            throw new CheckpointException(
                "%s in %d seconds. %s"
                    .formatted(otherwise, patience.toSeconds(), status().lastFailure().orElse("")));
          }
          return met;
        });
  }

  /** Leaves the cluster in good order. */
  @Override
  public void close() {
    system.close();
  }
}
