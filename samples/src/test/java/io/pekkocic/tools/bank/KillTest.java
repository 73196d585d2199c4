package io.pekkocic.tools.bank;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills real JVMs with SIGKILL. For the long run: {@code mvn test -pl samples -am -Dtest=KillTest
 * -Dkills=100}, with {@code -Dseed=N} for other moments.
 */
@Timeout(value = 800, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KillTest {
  private static final Terms TERMS = new Terms(8, 100_000, 42);
  private static final List<Long> BALANCES =
      List.of(15211L, 1738L, -10359L, -1373L, 4735L, 11239L, -584L, -12607L);
  private static final List<String> SAFE_PROTOCOLS =
      Protocols.all().stream()
          .filter(type -> type.whyUnsafe().isEmpty())
          .map(ProtocolType::name)
          .toList();

  /** Slow enough that no bank ends between its kills, on any number of cores. */
  private static final long SLOW_MICROS = 200;

  private static final int KILLS_PER_BANK = 4;
  private static final int LATEST_KILL_MILLIS = 2_500;

  @TempDir Path dir;

  private static BankSettings settings(String protocol, long workMicros, long failOneIn) {
    return new BankSettings(TERMS, protocol, new Workload(workMicros, failOneIn));
  }

  private static BankResult finish(BankSettings settings, Path store) {
    BankResult result = Design.CHECKPOINTED.run(settings, store, progress -> {});
    assertThat(result.balances()).isEqualTo(BALANCES);
    assertThat(result.transfers()).isEqualTo(TERMS.transfers());
    return result;
  }

  private void killOnceWorkIsStored(BankSettings settings) throws IOException {
    try (BankJvm bank = new BankJvm(Design.CHECKPOINTED, settings, dir)) {
      assertThat(bank.follow(Progress::workStored)).isEmpty();
    }
  }

  @Test
  void replaysWhatWasInTransitAlsoUnderAnotherProtocol() throws IOException {
    killOnceWorkIsStored(settings("fi", SLOW_MICROS, 0));
    killOnceWorkIsStored(settings("bcs", SLOW_MICROS, 0));

    BankResult result = finish(settings("lazy-pi", 5, 0), dir);

    assertThat(result.resumedAt()).isBetween(1L, TERMS.transfers() - 1);
    assertThat(result.replayed()).as("one transfer of each chain").isEqualTo(TERMS.accounts());
    assertThat(result.forced()).isPositive();
  }

  @Test
  void survivesFailingHandlersAndAKillTogether() throws IOException {
    killOnceWorkIsStored(settings("lazy-pi", 50, 2000));

    BankResult result = finish(settings("lazy-pi", 0, 2000), dir);

    assertThat(result.resumedAt()).isPositive();
    assertThat(result.replayed()).isPositive();
    assertThat(result.rollbacks()).isPositive();
  }

  @Test
  void survivesKillsAtRandomMoments() throws IOException {
    int kills = Integer.getInteger("kills", KILLS_PER_BANK);
    long seed = Long.getLong("seed", 1);
    System.out.println("Killing " + kills + " times, with -Dseed=" + seed);
    Random random = new Random(seed);
    int afterStoredWork = 0;
    for (int bank = 0; bank * KILLS_PER_BANK < kills; bank++) {
      Path store = dir.resolve("bank-" + bank);
      String protocol = SAFE_PROTOCOLS.get(bank % SAFE_PROTOCOLS.size());
      long failOneIn = bank % 3 == 2 ? 2000 : 0;
      for (int i = bank * KILLS_PER_BANK; i < Math.min(kills, (bank + 1) * KILLS_PER_BANK); i++) {
        BankSettings slow = settings(protocol, SLOW_MICROS, failOneIn);
        afterStoredWork += killAtRandom(random, slow, store) ? 1 : 0;
      }
      System.out.println(protocol + ": " + finish(settings(protocol, 0, failOneIn), store));
    }
    System.out.println(afterStoredWork + " kills came after that JVM had stored work");
  }

  /**
   * One moment in four counts from the JVM's launch, to hit its start-up and recovery. The others
   * count from when its accounts are spawned, however slow the machine.
   */
  private static boolean killAtRandom(Random random, BankSettings settings, Path store)
      throws IOException {
    Executor moment =
        CompletableFuture.delayedExecutor(
            random.nextInt(LATEST_KILL_MILLIS), TimeUnit.MILLISECONDS);
    CompletableFuture<Void> countdown = new CompletableFuture<>();
    AtomicBoolean workStored = new AtomicBoolean();
    try (BankJvm bank = new BankJvm(Design.CHECKPOINTED, settings, store)) {
      CompletableFuture<Void> kill = countdown.thenRunAsync(bank::close, moment);
      if (random.nextInt(4) == 0) {
        countdown.complete(null);
      }
      Predicate<Progress> leaveItToTheCountdown =
          progress -> {
            countdown.complete(null);
            workStored.set(progress.workStored());
            return false;
          };
      assertThat(bank.follow(leaveItToTheCountdown)).as("killed before its end").isEmpty();
      kill.join();
    }
    return workStored.get();
  }
}
