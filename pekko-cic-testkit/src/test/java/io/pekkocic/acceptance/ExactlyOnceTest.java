package io.pekkocic.acceptance;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.acceptance.TokenRing.Command;
import io.pekkocic.acceptance.TokenRing.Tally;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages between live, multi-threaded members take effect once and in order. */
final class ExactlyOnceTest {
  private static final int SIZE = 6;
  private static final int HOPS = 3_000;

  @RegisterExtension
  final CheckpointTestKit kit = CheckpointTestKit.create("pekko.cic.checkpoint.messages = 40");

  @ParameterizedTest
  @ValueSource(strings = {"bcs", "pi", "lazy-pi", "fi-clock", "fi", "lazy-fi", "fdas"})
  void safeProtocolsTakeNoUselessCheckpoint(String protocol) {
    kit.configure("pekko.cic.protocol = " + protocol);
    List<ActorRef<Command>> members = spawn(me -> plain(me, () -> {}));
    TokenRing.start(members, HOPS);

    awaitExactTotal(members);
    assertThat(kit.history())
        .hasForcedCheckpoints()
        .hasNoUselessCheckpoints()
        .hasZConsistentTimestamps();
  }

  @Test
  void uncoordinatedCheckpointsAreUseless() {
    kit.configure("pekko.cic.protocol = uncoordinated");
    List<ActorRef<Command>> members = spawn(me -> plain(me, () -> {}));
    TokenRing.start(members, HOPS);

    awaitExactTotal(members);
    assertThat(kit.history()).hasUselessCheckpoints();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lazy-pi", "fi", "uncoordinated"})
  void aCrashReplaysWhatWasInTransit(String protocol) {
    kit.configure("pekko.cic.protocol = " + protocol);
    // Tokens are slow until the line is stored, so that they are still on their way then.
    Semaphore slow = new Semaphore(0);
    List<ActorRef<Command>> members = spawn(me -> plain(me, () -> dawdle(slow)));
    TokenRing.start(members, HOPS);
    kit.commit();
    slow.release(Integer.MAX_VALUE);

    kit.crash();
    awaitExactTotal(spawn(me -> plain(me, () -> {})));
    assertThat(kit.group().status().lastRecovery().orElseThrow().replayedMessages())
        .isEqualTo(SIZE);
  }

  @ParameterizedTest
  @CsvSource({
    "lazy-pi, outside, restart",
    "lazy-pi, inside, restart",
    "fi, outside, backoff",
    "bcs, inside, backoff",
    "uncoordinated, outside, restart"
  })
  void failuresAreUndoneAndRedone(String protocol, String where, String strategy) {
    kit.configure("pekko.cic { protocol = %s, recovery.max-attempts = 100 }".formatted(protocol));
    AtomicLong tokens = new AtomicLong();
    Runnable sometimesFail =
        () -> {
          if (tokens.incrementAndGet() % 701 == 0) {
            throw new IllegalStateException("on purpose");
          }
        };
    Duration pause = Duration.ofMillis(1);
    SupervisorStrategy restart =
        strategy.equals("restart")
            ? SupervisorStrategy.restart()
            : SupervisorStrategy.restartWithBackoff(pause, pause, 0);
    UnaryOperator<Behavior<Command>> supervise =
        behavior -> Behaviors.supervise(behavior).onFailure(restart.withLoggingEnabled(false));
    List<ActorRef<Command>> members =
        spawn(
            me ->
                where.equals("inside")
                    ? TokenRing.member(me, SIZE, supervise, sometimesFail)
                    : supervise.apply(plain(me, sometimesFail)));
    TokenRing.start(members, HOPS);

    await().atMost(Duration.ofSeconds(60)).until(() -> tokens.get() >= SIZE * HOPS);
    awaitExactTotal(members);
    assertThat(kit.group().status().rollbacks()).isPositive();
    if (!protocol.equals("uncoordinated")) {
      assertThat(kit.history()).hasNoUselessCheckpoints();
    }
  }

  private static void dawdle(Semaphore until) {
    try {
      boolean unused = until.tryAcquire(5, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Behavior<Command> plain(int me, Runnable midway) {
    return TokenRing.member(me, SIZE, UnaryOperator.identity(), midway);
  }

  private List<ActorRef<Command>> spawn(IntFunction<Behavior<Command>> member) {
    return IntStream.range(0, SIZE).mapToObj(me -> kit.spawn(member.apply(me))).toList();
  }

  private void awaitExactTotal(List<ActorRef<Command>> members) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(10))
        .pollInSameThread()
        .untilAsserted(
            () ->
                assertThat(TokenRing.total(members, kit.probe(Tally.class)))
                    .isEqualTo(new Tally(SIZE * HOPS, 0)));
  }
}
