package io.pekkocic.tools.bank;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The same bank without pekko-cic, for comparison. Each account saves its state as often as a
 * member does by default. Every snapshot is sound; but they are of different moments, and none
 * holds the transfers that were on their way.
 */
final class SnapshotBank {
  private static final Duration SNAPSHOT_INTERVAL = Duration.ofMillis(500);

  private final Path dir;
  private final LocalBranch<Transfer> branch;
  private final Map<Integer, Statement> statements = new ConcurrentSkipListMap<>();
  private final AtomicLong inFlight = new AtomicLong();
  private final LongAdder snapshots = new LongAdder();

  SnapshotBank(BankSettings settings, Path dir) {
    this.dir = dir;
    this.branch = new LocalBranch<>(settings);
  }

  /** Runs until no transfer is left, which is too soon if some were lost. */
  BankResult run(Consumer<Progress> onProgress) {
    try (BankSystem system = new BankSystem(ConfigFactory.empty())) {
      system.spawnAccounts(
          branch, number -> Behaviors.setup(context -> new SnapshotAccount(number).start()));
      system.await(
          () -> {
            onProgress.accept(new Progress(branch.transfers(), snapshots.sum() > 0));
            return statements.size() == branch.terms().accounts() && inFlight.get() == 0;
          });
    }
    List<Statement> last = List.copyOf(statements.values());
    return new BankResult(
        Statement.balances(last),
        Statement.transfers(last),
        branch.resumedAt(),
        0,
        0,
        snapshots.sum(),
        0);
  }

  private final class SnapshotAccount {
    private final int number;
    private final Path file;
    private Statement statement = Statement.OPENING;
    private long savedAt = System.nanoTime();

    SnapshotAccount(int number) {
      this.number = number;
      this.file = dir.resolve("account-" + number + ".json");
    }

    Behavior<Transfer> start() throws IOException {
      boolean restored = Files.exists(file);
      if (restored) {
        statement = Json.read(Files.readString(file), Statement.class);
      }
      branch.opened(number, statement);
      if (!restored && !statements.containsKey(number)) {
        payOn(branch.terms().origin(number));
      }
      statements.put(number, statement);
      return Behaviors.receiveMessage(this::onTransfer);
    }

    private Behavior<Transfer> onTransfer(Transfer transfer) throws IOException {
      try {
        statement = statement.credit(transfer);
        branch.work(transfer, statement);
        payOn(transfer);
        if (System.nanoTime() - savedAt >= SNAPSHOT_INTERVAL.toNanos()) {
          save();
        }
        statements.put(number, statement);
        return Behaviors.same();
      } finally {
        inFlight.decrementAndGet();
      }
    }

    private void payOn(Transfer received) {
      if (received.hasNext()) {
        Transfer payment = received.next(branch.terms().accounts());
        statement = statement.debit(payment);
        inFlight.incrementAndGet();
        branch.account(payment.to()).tell(payment);
      }
    }

    private void save() throws IOException {
      Path draft = Files.createDirectories(dir).resolve(number + ".draft");
      Files.move(Files.writeString(draft, Json.write(statement)), file, ATOMIC_MOVE);
      savedAt = System.nanoTime();
      snapshots.increment();
    }
  }
}
