package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.testkit.TestStore;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Members while the store is slow, down, unreadable or damaged. */
final class StoreFaultTest extends LiveTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void membersRunOnInBoundedMemoryAndCommitsResume(boolean stalls) {
    kit.configure("pekko.cic { limits.retained-messages = 100, commit.interval = 5ms }");
    ActorRef<Command> a = spawn("a");
    ActorRef<Command> b = spawn("b");
    notes(b);
    kit.commit();
    if (stalls) {
      kit.store().stallWrites();
    } else {
      kit.store().failWrites();
    }
    for (int burst = 0; burst < 20; burst++) {
      send(a, b, numbers(100));
    }
    assertThat(notes(b)).hasSize(2_000);
    eventually(() -> assertThat(status().retainedMessages()).isLessThan(100));
    CompletionStage<Done> commit = kit.group().commit();
    assertThat(status().storedLineAge()).isPositive();
    assertThat(commit).isNotDone();

    kit.store().heal();
    result(commit);
    assertThat(status().isHealthy()).isTrue();
    kit.crash();
    assertThat(notes(spawn("b"))).hasSize(2_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOutageIsBlamedOnTheStoreAndNotOnMembersAtWork(boolean stalls) {
    ActorRef<Command> a = spawn("a");
    ActorRef<Command> working = spawn("working");
    notes(working);
    kit.commit();
    block(working);
    eventually(() -> assertThat(status().waitingFor()).containsExactly("working"));
    if (stalls) {
      kit.store().stallWrites();
    } else {
      kit.store().failWrites();
    }

    run(a, self -> self.member().afterCommit(() -> {}));

    eventually(() -> assertThat(status().waitingFor()).isEmpty());
    kit.store().heal();
    eventually(() -> assertThat(status().waitingFor()).containsExactly("working"));
  }

  @Test
  void membersPauseAtTheLimitWhileTheLineIsHeldBackAndLoseNothing() {
    kit.configure("pekko.cic.limits.retained-messages = 100");
    AtomicInteger handled = new AtomicInteger();
    ActorRef<Command> b =
        spawn(Notebook.named("b").onNote((self, text) -> handled.incrementAndGet()));
    ActorRef<Command> a = spawn("a");
    notes(b);
    Hold stuck = hold();
    tell(
        a,
        self -> {
          note(b, "unsettled");
          stuck.pass();
        });
    stuck.awaitReached();
    AtomicInteger told = new AtomicInteger(1);
    eventually(
        () -> {
          note(b, numbers(50));
          assertThat(told.addAndGet(50) - handled.get()).isGreaterThan(2_000);
          assertThat(status().retainedMessages()).isGreaterThanOrEqualTo(100);
        });
    assertThat(status().waitingFor()).contains("a");

    stuck.release();
    assertThat(notes(b)).hasSize(told.get());
  }

  @Test
  void anUnreadableStoreIsNotAnEmptyOne() {
    note(spawn("a"), "kept");
    kit.shutdown();
    kit.store().failReads();
    Notebook notebook = Notebook.named("a");
    ActorRef<Command> a = spawn(notebook);
    note(a, "queued");

    logs.await("members wait until the store can be read");
    assertThat(notebook.starts).hasValue(0);
    assertThat(status().isHealthy()).isFalse();
    kit.store().heal();
    assertThat(notes(a)).containsExactly("kept", "queued");
  }

  @ParameterizedTest
  @EnumSource(TestStore.Damage.class)
  void aDamagedLineTakesTheWholeGroupBackToThePreviousOne(TestStore.Damage damage) {
    ActorRef<Command> a = spawn("a");
    ActorRef<Command> b = spawn("b");
    for (String text : List.of("old", "new")) {
      run(
          a,
          self -> {
            self.note(text);
            note(b, text);
          });
      kit.commit();
    }
    kit.shutdown();
    kit.store().damageNewestLine(damage);

    assertThat(notes(spawn("a"))).isEqualTo(notes(spawn("b"))).startsWith("old");
    assertThat(logs.lines()).isNotEmpty();
  }

  @Test
  void aStoreWithNoSoundLineRefusesItsMembers() {
    kit.store().damageWrites(TestStore.Damage.ALTERED);
    note(spawn("a"), "x");
    kit.commit();
    kit.crash();
    kit.store().heal();

    Notebook notebook = Notebook.named("a");
    awaitStop(spawn(notebook));
    assertThat(notebook.starts).hasValue(0);
    assertThatThrownBy(kit::commit).hasMessageContaining("cannot start");
  }

  @Test
  void aCleanStopWithTheStoreDownSaysSoAndEnds() {
    notes(spawn("a"));
    kit.store().failWrites();
    kit.shutdown();
    logs.await("Group \"default\"", "could not be stored");
  }
}
