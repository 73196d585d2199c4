package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.testkit.history.Checkpoint;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When members take basic checkpoints, and how the line follows by itself. */
final class PaceTest extends LiveTest {
  @Test
  void byCountAtEachMembersOwnPace() {
    kit.configure("pekko.cic.checkpoint.messages = 10");
    ActorRef<Command> usual = spawn("usual");
    ActorRef<Command> eager =
        spawn(Notebook.named("eager").with(MemberOptions.defaults().withCheckpointMessages(3)));
    for (ActorRef<Command> member : List.of(usual, eager)) {
      note(member, numbers(30));
      notes(member);
    }
    assertThat(taken("usual", Checkpoint.Kind.BASIC)).isEqualTo(3);
    assertThat(taken("eager", Checkpoint.Kind.BASIC)).isEqualTo(10);
  }

  @Test
  void byTimeAtEachMembersOwnPace() {
    notes(spawn("never"));
    notes(
        spawn(
            Notebook.named("timed")
                .with(MemberOptions.defaults().withCheckpointInterval(Duration.ofMillis(5)))));

    eventually(() -> assertThat(taken("timed", Checkpoint.Kind.BASIC)).isEqualTo(1));
    assertThat(taken("never", Checkpoint.Kind.BASIC)).isZero();
  }

  @Test
  void onRequestOnceTheMessageIsHandled() {
    ActorRef<Command> a = spawn("a");
    runOnce(
        a,
        self -> {
          self.member().checkpoint();
          self.note("after the request");
        });
    failOnce(a);
    assertThat(notes(a)).containsExactly("after the request");
  }

  @ParameterizedTest
  @CsvSource({"on, 0", "off, 1"})
  void aForcedCheckpointStandsInForTheNextBasicOne(String restarts, int basic) {
    kit.configure(
        "pekko.cic { protocol = bcs, checkpoint.forced-restarts-timer = %s }".formatted(restarts));
    ActorRef<Command> a = spawn("a");
    ActorRef<Command> b =
        spawn(Notebook.named("b").with(MemberOptions.defaults().withCheckpointMessages(5)));
    note(b, "1", "2", "3");
    run(a, self -> self.member().checkpoint());
    send(a, b, "forces", "5", "6");
    notes(b);

    assertThat(taken("b", Checkpoint.Kind.FORCED)).isEqualTo(1);
    assertThat(taken("b", Checkpoint.Kind.BASIC)).isEqualTo(basic);
  }

  @Test
  void anIdleMemberIsNeitherSavedNorStoredAgain() {
    kit.configure("pekko.cic.checkpoint.interval = 1ms");
    AtomicInteger saves = new AtomicInteger();
    SplittableRandom random = new SplittableRandom(1);
    String large = random.longs(50_000).mapToObj(Long::toHexString).collect(Collectors.joining());
    kit.spawn(
        Checkpointed.member(
            "idle",
            String.class,
            member -> {
              member.saves(() -> saves.incrementAndGet() + large);
              return Behaviors.ignore();
            }));
    eventually(() -> assertThat(saves).hasValue(1));
    kit.commit();
    long first = status().committedBytes();

    ActorRef<Command> busy = spawn("busy");
    for (String text : numbers(5)) {
      note(busy, text);
      kit.commit();
    }
    assertThat(saves).hasValue(1);
    assertThat(status().committedBytes() - first).isLessThan(first / 2);
    long commits = status().commits();
    kit.commit();
    assertThat(status().commits()).isEqualTo(commits);
  }

  @Test
  void theLineFollowsThoughASenderHasGoneIdleWithoutACheckpoint() {
    kit.configure("pekko.cic.commit { interval = 5ms, max-lag = 10ms }");
    CompletableFuture<Void> handled = new CompletableFuture<>();
    ActorRef<Command> b = spawn(Notebook.named("b").onNote((self, text) -> handled.complete(null)));
    send(spawn("a"), b, "x");
    result(handled);
    // The status is as of the keeper's last turn, so let it take one that has seen the work.
    result(kit.group().unclaimed());
    result(kit.group().unclaimed());
    eventually(() -> assertThat(status().storedLineAge()).isZero());

    kit.crash();
    assertThat(notes(spawn("b"))).containsExactly("x");
    assertThat(replayed()).isZero();
  }

  @Test
  void theLineMovesThroughALongBacklog() {
    kit.configure("pekko.cic.commit { interval = 5ms, max-lag = 10ms }");
    Semaphore steps = new Semaphore(0);
    ActorRef<Command> slow =
        spawn(Notebook.named("slow").onNote((self, text) -> steps.acquireUninterruptibly()));
    try {
      send(spawn("a"), slow, numbers(50_000));
      long before = status().commits();
      eventually(
          () -> {
            steps.release();
            assertThat(status().commits()).isGreaterThan(before + 5);
          });
      kit.store().crash();
    } finally {
      steps.release(50_000);
    }
    kit.crash();

    assertThat(notes(spawn("slow"))).isEqualTo(List.of(numbers(50_000)));
    assertThat(replayed()).isBetween(1L, 49_999L);
  }

  private long taken(String member, Checkpoint.Kind kind) {
    return kit.history().checkpointsOf(member).stream()
        .filter(taken -> taken.kind() == kind)
        .count();
  }
}
