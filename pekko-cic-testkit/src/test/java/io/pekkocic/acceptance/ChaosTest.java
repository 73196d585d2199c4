package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.Couriers.Mail;
import io.pekkocic.acceptance.Couriers.Tally;
import io.pekkocic.testkit.CheckpointAssertions;
import io.pekkocic.testkit.TestStore;
import io.pekkocic.testkit.history.History;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs {@link Couriers} through member failures, store faults and crashes. A seed fixes the
 * settings and the faults, but not the order in which threads run.
 *
 * <p>{@code -Dpekkocic.chaos.seeds=1000} runs more, from {@code -Dpekkocic.chaos.first}.
 */
final class ChaosTest extends LiveTest {
  private static final List<String> PROTOCOLS =
      List.of("lazy-pi", "pi", "bcs", "fi", "fi-clock", "lazy-fi", "fdas");

  private final Queue<String> stored = new ConcurrentLinkedQueue<>();

  static LongStream seeds() {
    long first = Long.getLong("pekkocic.chaos.first", 0);
    return LongStream.range(first, first + Long.getLong("pekkocic.chaos.seeds", 12));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyParcelArrivesOnceAndNoCheckpointIsUseless(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    configure(random);
    int hops = 12 + random.nextInt(12);
    for (int crashes = 1 + random.nextInt(4) / 3; crashes > 0; crashes--) {
      Chaos chaos = new Chaos(random.split(), 10 + random.nextInt(5 * hops), 15);
      runUntilCrash(new Couriers(chaos, hops), chaos.crashed);
    }
    runToTheEnd(new Couriers(new Chaos(random.split(), -1, 15), hops));
  }

  @Test
  void aCrashAtAnyStoreOperationAndAnotherDuringRecoveryLoseNothing() {
    long seed = Long.getLong("pekkocic.chaos.first", 0);
    boolean crashed = true;
    int operation = 0;
    while (crashed) {
      operation++;
      SplittableRandom random = new SplittableRandom(seed + operation);
      kit.configure("pekko.cic.checkpoint.messages = 2");
      Couriers couriers = new Couriers(new Chaos(random.split(), -1, 0), 3);
      try {
        crashed =
            runUntilCrash(couriers, kit.store().crashAtOperation(operation).toCompletableFuture());
        runUntilCrash(
            couriers, kit.store().crashAtOperation(1 + random.nextInt(8)).toCompletableFuture());
        runToTheEnd(couriers);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed %d, crash at operation %d".formatted(seed, operation), e);
      }
      kit.close();
      stored.clear();
    }
    assertThat(operation).isGreaterThan(5);
  }

  private void configure(SplittableRandom random) {
    kit.configure(
        """
        pekko.cic {
          protocol = %s
          checkpoint { messages = %d, interval = %s, forced-restarts-timer = %b }
          commit { interval = 2ms, max-lag = 20ms }
          recovery.max-attempts = 1000
          limits.retained-messages = %d
        }
        pekko.scheduler.tick-duration = 1ms
        """
            .formatted(
                PROTOCOLS.get(random.nextInt(PROTOCOLS.size())),
                1 + random.nextInt(12),
                random.nextBoolean() ? "2ms" : "off",
                random.nextBoolean(),
                random.nextInt(4) == 0 ? 40 : 100_000));
  }

  /** Runs until the store crashes, which it tells, or else until all is done and stored. */
  private boolean runUntilCrash(Couriers couriers, CompletableFuture<?> crashed) {
    List<ActorRef<Mail>> depots = couriers.spawn(kit.actors());
    eventually(
        () -> {
          CompletableFuture<Tally> tally = Couriers.tally(depots);
          result(CompletableFuture.anyOf(tally, crashed));
          if (!crashed.isDone()) {
            assertThat(tally).isCompletedWithValue(couriers.expected());
            result(CompletableFuture.anyOf(kit.group().commit().toCompletableFuture(), crashed));
          }
        });
    boolean early = crashed.isDone();
    assertNoUselessCheckpoints();
    kit.crash();
    kit.store().heal();
    return early;
  }

  private void runToTheEnd(Couriers couriers) {
    List<ActorRef<Mail>> depots = couriers.spawn(kit.actors());
    eventually(() -> assertThat(result(Couriers.tally(depots))).isEqualTo(couriers.expected()));
    kit.commit();
    eventually(() -> assertThat(result(kit.group().unclaimed())).isEmpty());
    assertThat(result(Couriers.tally(depots))).isEqualTo(couriers.expected());
    assertThat(stored).doesNotHaveDuplicates();
    assertNoUselessCheckpoints();
    kit.assertNoOutsideInput(Couriers.Start.class, Couriers.Report.class);
  }

  private void assertNoUselessCheckpoints() {
    History history = kit.history();
    if (!history.processes().isEmpty()) {
      CheckpointAssertions.assertThat(history).hasNoUselessCheckpoints();
    }
  }

  /** The faults of one run of the process. */
  private final class Chaos implements Couriers.Surroundings {
    final CompletableFuture<Void> crashed = new CompletableFuture<>();
    private final TestStore store = kit.store();
    private final SplittableRandom random;
    private final int salt;
    private final int failOneIn;
    private int stepsToCrash;

    /** With {@code failOneIn} at 0 neither members nor the store fail. */
    Chaos(SplittableRandom random, int stepsToCrash, int failOneIn) {
      this.random = random;
      this.salt = random.nextInt();
      this.stepsToCrash = stepsToCrash;
      this.failOneIn = failOneIn;
    }

    @Override
    public Supervision supervisionOf(String id) {
      List<Supervision> all = Supervision.restarts();
      return all.get(new SplittableRandom(id.hashCode() + (long) salt).nextInt(all.size()));
    }

    @Override
    public synchronized void step() {
      if (--stepsToCrash == 0) {
        store.crash();
        crashed.complete(null);
      }
      if (failOneIn > 0 && random.nextInt(2 * failOneIn) == 0) {
        if (random.nextBoolean()) {
          store.failWrites();
        } else {
          store.stallWrites();
        }
        CompletableFuture.delayedExecutor(random.nextInt(10), TimeUnit.MILLISECONDS)
            .execute(store::heal);
      }
      maybeFail();
    }

    @Override
    public void starting(String id) {
      // Only a backoff starts an actor again whose start has failed.
      if (supervisionOf(id).strategy().equals(Supervision.BACKOFF)) {
        maybeFail();
      }
    }

    @Override
    public void stored(String hop) {
      stored.add(hop);
    }

    private synchronized void maybeFail() {
      if (failOneIn > 0 && random.nextInt(failOneIn) == 0) {
        throw new IllegalStateException("on purpose");
      }
    }
  }
}
