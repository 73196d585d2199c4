package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One member fails while the others live. */
final class SupervisionTest extends LiveTest {
  @ParameterizedTest
  @MethodSource(RESTARTS)
  void onlyDependentsRollBackAndTheirInputIsHandedToThemAgain(Supervision supervision) {
    Notebook upstream = Notebook.named("upstream");
    Notebook dependent = Notebook.named("dependent");
    ActorRef<Command> up = spawn(upstream);
    ActorRef<Command> down = spawn(dependent);
    ActorRef<Command> a =
        spawn(Notebook.named("a").under(supervision).onNote((self, text) -> note(down, text)));
    send(up, a, "1", "2");
    awaitNotes(down, "1", "2");
    run(down, self -> self.note("input"));

    failOnce(a);
    assertThat(notes(a)).containsExactly("1", "2");
    assertThat(notes(down))
        .containsExactlyInAnyOrder("1", "2", "input")
        .containsSubsequence("1", "2");
    assertThat(dependent.starts).hasValue(2);
    assertThat(upstream.starts).hasValue(1);
    assertThat(status().rollbacks()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void resumeKeepsTheLiveState(Supervision.Side side) {
    ActorRef<Command> a =
        spawn(Notebook.named("a").under(new Supervision(SupervisorStrategy.resume(), side)));
    failOnce(a);
    kit.commit();
    assertThat(status().rollbacks()).isZero();
    kit.crash();
    assertThat(notes(spawn("a"))).containsExactly("spoilt");
  }

  @ParameterizedTest
  @EnumSource(Supervision.Side.class)
  void stopLeavesTheLastCheckpointAndItsMailToTheNextActor(Supervision.Side side) {
    ActorRef<Command> a =
        spawn(Notebook.named("a").under(new Supervision(SupervisorStrategy.stop(), side)));
    note(a, "saved");
    kit.commit();
    note(a, "redone");
    a.tell(failing(1));
    awaitStop(a);
    send(spawn("b"), a, "while away");

    assertThat(result(kit.group().unclaimed())).containsExactly("a");
    assertThat(notes(spawn("a"))).containsExactly("saved", "redone", "while away");
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void aRestartLimitCountsAcrossRollbacks(Supervision.Side side) {
    SupervisorStrategy twice = SupervisorStrategy.restart().withLimit(2, Duration.ofHours(1));
    ActorRef<Command> a = spawn(Notebook.named("a").under(new Supervision(twice, side)));
    failOnce(a);
    failOnce(a);
    a.tell(failing(1));
    awaitStop(a);
    assertThat(notes(spawn("a"))).isEmpty();
  }

  @Test
  void anOuterRestartGivesTheInnerSupervisorItsLimitBack() {
    SupervisorStrategy once = SupervisorStrategy.restart().withLimit(1, Duration.ofHours(1));
    Behavior<Command> inner =
        Notebook.named("a").under(new Supervision(once, Supervision.Side.INSIDE)).behavior();
    ActorRef<Command> a = kit.spawn(new Supervision(once, Supervision.Side.OUTSIDE).outside(inner));
    for (int failure = 0; failure < 3; failure++) {
      failOnce(a);
    }
    assertThat(status().rollbacks()).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void mailDuringABackoffIsStoredAndNotLeftInTheSupervisorsStash(Supervision.Side side) {
    ActorRef<Command> a = spawn(Notebook.named("a").under(longBackoff(side)));
    a.tell(failing(1));
    eventually(() -> assertThat(status().rollbacks()).isEqualTo(1));
    assertMailIsStored(a);
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void soIsMailDuringTheBackoffAfterAFailedStart(Supervision.Side side) {
    Notebook notebook =
        Notebook.named("a")
            .under(longBackoff(side))
            .onStart(
                self -> {
                  throw new IllegalStateException("on purpose");
                });
    ActorRef<Command> a = spawn(notebook);
    logs.await("on purpose");
    assertMailIsStored(a);
  }

  private static Supervision longBackoff(Supervision.Side side) {
    Duration hour = Duration.ofHours(1);
    return new Supervision(
        SupervisorStrategy.restartWithBackoff(hour, hour, 0).withStashCapacity(1), side);
  }

  private void assertMailIsStored(ActorRef<Command> a) {
    ActorRef<Command> b = spawn("b");
    send(b, a, numbers(10));
    CompletableFuture<Void> stored = new CompletableFuture<>();
    tell(b, self -> self.member().afterCommit(() -> stored.complete(null)));
    result(stored);
    kit.crash();
    assertThat(notes(spawn("a"))).containsExactly(numbers(10));
    assertThat(replayed()).isEqualTo(10);
  }

  @ParameterizedTest
  @MethodSource(RESTARTS)
  void aPoisonMessageGoesToDeadLettersAndTheGroupCarriesOn(Supervision supervision) {
    kit.configure("pekko.cic.recovery.max-attempts = 3");
    TestProbe<DeadLetter> dead = subscribe(DeadLetter.class);
    AtomicInteger tries = new AtomicInteger();
    ActorRef<Command> b =
        spawn(
            Notebook.named("b")
                .under(supervision)
                .onNote(
                    (self, text) -> {
                      if (text.equals("poison")) {
                        throw new IllegalStateException("try " + tries.incrementAndGet());
                      }
                    }));
    send(spawn("a"), b, "1", "poison", "2");

    assertThat(dead.receiveMessage().message()).isEqualTo(new Note("poison"));
    assertThat(notes(b)).containsExactly("1", "2");
    assertThat(tries).hasValue(3);
    logs.await("member \"b\" failed 3 times", Note.class.getName());
    kit.shutdown();
    assertThat(notes(spawn("b"))).containsExactly("1", "2");
  }

  @Test
  void aMemberThatFailsOnEveryThirdMessageStillGetsThrough() {
    kit.configure("pekko.cic.recovery.max-attempts = 100");
    AtomicInteger handled = new AtomicInteger();
    ActorRef<Command> a =
        spawn(
            Notebook.named("a")
                .onNote(
                    (self, text) -> {
                      if (handled.incrementAndGet() % 3 == 0) {
                        throw new IllegalStateException("on purpose");
                      }
                    }));
    note(a, numbers(50));
    assertThat(notes(a)).containsExactly(numbers(50));
  }

  @ParameterizedTest
  @MethodSource(SIDES)
  void whatAFailedStartSentIsUndoneAndBackoffKeepsTrying(Supervision.Side side) {
    ActorRef<Command> b = spawn("b");
    Notebook notebook = Notebook.named("a").under(new Supervision(Supervision.BACKOFF, side));
    notebook.onStart(
        self -> {
          note(b, "hello");
          if (notebook.starts.get() <= 7) {
            throw new IllegalStateException("on purpose");
          }
        });
    notes(spawn(notebook));
    assertThat(notes(b)).containsExactly("hello");
  }

  @ParameterizedTest
  @EnumSource(Supervision.Side.class)
  void aStartThatAlwaysFailsStopsTheActorAndKeepsItsState(Supervision.Side side) {
    note(spawn("a"), "kept");
    kit.shutdown();
    Supervision restart = new Supervision(SupervisorStrategy.restart(), side);
    awaitStop(
        spawn(
            Notebook.named("a")
                .under(restart)
                .onStart(
                    self -> {
                      throw new IllegalStateException("on purpose");
                    })));
    assertThat(notes(spawn("a"))).containsExactly("kept");
  }

  @Test
  void anEmptyBehaviorUnderASupervisorIsNotTakenForABackoff() {
    Supervision inside = new Supervision(Supervision.BACKOFF, Supervision.Side.INSIDE);
    TestProbe<org.apache.pekko.actor.UnhandledMessage> unhandled =
        subscribe(org.apache.pekko.actor.UnhandledMessage.class);
    kit.spawn(Checkpointed.stateless(inside.inside(Behaviors.<String>empty()))).tell("x");

    assertThat(unhandled.receiveMessage().message()).isEqualTo("x");
    assertThat(status().rollbacks()).isZero();
  }
}
