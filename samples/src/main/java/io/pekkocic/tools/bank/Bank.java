package io.pekkocic.tools.bank;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.GroupStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** One run of a bank of {@link Account}s: it resumes from the stored line, and runs to the end. */
final class Bank {
  private static final String TERMS_ID = "terms";
  private static final Duration AUDIT_TIMEOUT = Duration.ofDays(1);

  private final Terms terms;
  private final Path dir;
  private final BankSystem system;
  private final CheckpointGroup group;
  private final LocalBranch<Account.Command> branch;
  private final Watch watch = new Watch();

  private Bank(BankSettings settings, Path dir, BankSystem system) {
    this.terms = settings.terms();
    this.dir = dir;
    this.system = system;
    group = CheckpointGroup.get(system.actors());
    branch = new LocalBranch<>(settings);
  }

  static BankResult run(BankSettings settings, Path dir, Consumer<Progress> onProgress) {
    try (BankSystem system = new BankSystem(config(settings, dir))) {
      Bank bank = new Bank(settings, dir, system);
      bank.agreeOnTerms();
      system.spawnAccounts(bank.branch, number -> Account.create(number, bank.branch));
      return bank.result(bank.finalStatements(onProgress));
    }
  }

  private static Config config(BankSettings settings, Path dir) {
    return ConfigFactory.parseMap(Map.of("pekko.cic.file-store.dir", dir.toString()))
        .withFallback(settings.config());
  }

  /** The terms are a member's state, stored before any account starts, so every line has them. */
  private void agreeOnTerms() {
    List<String> stored = await(group.unclaimed());
    if (!stored.isEmpty() && !stored.contains(TERMS_ID)) {
      throw new CheckpointException(dir + " holds actors that are not a bank. Use another --dir.");
    }
    CompletableFuture<Terms> agreed = new CompletableFuture<>();
    system.spawn(TERMS_ID, keeperOfTerms(agreed));
    if (!await(agreed).equals(terms)) {
      throw new CheckpointException(
          "%s holds a bank with %s. Resume it with those arguments, or use another --dir."
              .formatted(dir, agreed.join().asArguments()));
    }
    if (stored.isEmpty()) {
      await(group.commit());
    }
  }

  private Behavior<Void> keeperOfTerms(CompletableFuture<Terms> agreed) {
    return Checkpointed.actor(
        TERMS_ID,
        Terms.class,
        member -> {
          Terms kept = member.restored().orElse(terms);
          member.saves(() -> kept);
          agreed.complete(kept);
          return Behaviors.ignore();
        });
  }

  /**
   * The branch's count only suggests the end, because a rollback can take work back. Statements
   * prove it: each is released once it is stored, and together they hold every transfer.
   */
  private List<Statement> finalStatements(Consumer<Progress> onProgress) {
    while (true) {
      await(
          () -> {
            Progress progress =
                watch.progress(branch.transfers(), branch.resumedAt(), group.status());
            onProgress.accept(progress);
            return progress.transfers() >= terms.transfers() || watch.hasRunDry();
          });
      List<Statement> statements = audit();
      if (Statement.transfers(statements) >= terms.transfers() || watch.hasRunDry()) {
        return statements;
      }
    }
  }

  private List<Statement> audit() {
    List<CompletionStage<Statement>> replies =
        IntStream.range(0, terms.accounts()).mapToObj(this::audit).toList();
    return replies.stream().map(this::await).toList();
  }

  private CompletionStage<Statement> audit(int account) {
    return AskPattern.ask(
        branch.account(account), Account.Audit::new, AUDIT_TIMEOUT, system.actors().scheduler());
  }

  private BankResult result(List<Statement> statements) {
    GroupStatus status = group.status();
    return new BankResult(
        Statement.balances(statements),
        Statement.transfers(statements),
        branch.resumedAt(),
        status.lastRecovery().map(GroupStatus.Recovery::replayedMessages).orElse(0L),
        status.rollbacks(),
        status.basicCheckpoints(),
        status.forcedCheckpoints());
  }

  private <T> T await(CompletionStage<T> stage) {
    CompletableFuture<T> future = stage.toCompletableFuture();
    await(future::isDone);
    return future.join();
  }

  private void await(BooleanSupplier condition) {
    system.await(
        () -> {
          watch.requireWorkingStore(group.status());
          return condition.getAsBoolean();
        });
  }
}
