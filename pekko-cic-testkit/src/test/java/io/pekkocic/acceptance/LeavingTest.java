package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;

/** Members that stop, and state that nobody claims. */
final class LeavingTest extends LiveTest {
  @Test
  void aStoppedMemberKeepsItsStateAndAFinishedOneDropsIt() {
    ActorRef<Command> stops = spawn("stops");
    ActorRef<Command> finishes = spawn("finishes");
    note(stops, "x");
    note(finishes, "x");
    kit.commit();
    stops.tell(new Run(self -> Behaviors.stopped()));
    finishes.tell(new Run(self -> self.member().finished()));
    awaitStop(stops);
    awaitStop(finishes);
    kit.commit();
    assertThat(status().waitingFor()).isEmpty();
    kit.crash();

    assertThat(result(kit.group().unclaimed())).isEmpty();
    assertThat(notes(spawn("stops"))).containsExactly("x");
    assertThat(notes(spawn("finishes"))).isEmpty();
  }

  @Test
  void aStopThatIsUndoneNeverShows() {
    Hold stopping = hold();
    ActorRef<Command> b = spawn("b");
    ActorRef<Command> a = spawn("a");
    AtomicBoolean failed = new AtomicBoolean();
    tell(
        a,
        self -> {
          if (!failed.getAndSet(true)) {
            note(b, "stop");
            stopping.pass();
            throw new IllegalStateException("on purpose");
          }
        });
    awaitNotes(b, "stop");
    CompletableFuture<Void> decided = new CompletableFuture<>();
    b.tell(
        new Run(
            self -> {
              decided.complete(null);
              return self.state().notes.contains("stop")
                  ? self.member().finished()
                  : Behaviors.same();
            }));
    result(decided);
    stopping.release();

    assertThat(notes(b)).isEmpty();
  }

  @Test
  void theIdOfAFinishedMemberIsInUseUntilTheLineHasPassedItsEnd() {
    ActorRef<Command> b = spawn("b");
    Hold holdsTheLine = hold();
    CompletableFuture<Void> decided = new CompletableFuture<>();
    tell(
        spawn("a"),
        self -> {
          note(b, "x");
          holdsTheLine.pass();
        });
    awaitNotes(b, "x");
    b.tell(
        new Run(
            self -> {
              decided.complete(null);
              return self.member().finished();
            }));
    result(decided);
    kit.actors().stop(b);

    awaitStop(spawn("b"));
    logs.await("member \"b\" has just finished", "after a commit");
    holdsTheLine.release();
    kit.commit();
    assertThat(notes(spawn("b"))).isEmpty();
  }

  @Test
  void aMemberThatIsStoppedFromOutsideKeepsItsUnsavedWork() {
    ActorRef<Command> a = spawn("a");
    runOnce(a, self -> self.note("x"));
    kit.actors().stop(a);
    assertThat(notes(spawn("a"))).containsExactly("x");
  }

  @Test
  void unclaimedStateIsKeptUntilItIsForgotten() {
    ActorRef<Command> gone = spawn("gone");
    notes(ask(gone, self -> self.spawn("c")));
    kit.actors().stop(gone);
    send(spawn("a"), gone, "undelivered");
    kit.shutdown();
    notes(spawn("a"));
    kit.shutdown();

    TestProbe<DeadLetter> dead = subscribe(DeadLetter.class);
    notes(spawn("a"));
    assertThat(result(kit.group().unclaimed())).containsExactly("gone", "gone/c");
    result(kit.group().forget("gone"));
    assertThat(dead.receiveMessage().message()).isEqualTo(new Note("undelivered"));
    kit.crash();
    assertThat(result(kit.group().unclaimed())).containsExactly("a");
  }

  @Test
  void aRunningOrUnknownMemberCannotBeForgotten() {
    notes(spawn("a"));
    assertThatThrownBy(() -> result(kit.group().forget("a")))
        .hasMessageContaining("stop its actor first");
    assertThatThrownBy(() -> result(kit.group().forget("b")))
        .hasMessageContaining("no such member");
  }
}
