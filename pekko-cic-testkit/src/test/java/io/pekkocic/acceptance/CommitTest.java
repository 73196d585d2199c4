package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.acceptance.Notebook.Command;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ManualTime;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;

/** What a commit and a clean stop promise. */
final class CommitTest extends LiveTest {
  @Test
  void aCrashKeepsWhatWasCommittedAndNothingLater() {
    ActorRef<Command> a = spawn("a");
    note(a, numbers(1_000));
    kit.commit();
    run(a, self -> self.note("lost"));
    kit.crash();

    assertThat(notes(spawn("a"))).containsExactly(numbers(1_000));
  }

  @Test
  void aCommitCoversInputThatIsQueuedAheadOfAMessageThatIsGivenUp() {
    kit.configure("pekko.cic.recovery.max-attempts = 1");
    Hold restart = hold();
    Notebook notebook = Notebook.named("a");
    ActorRef<Command> a =
        spawn(
            notebook.onStart(
                self -> {
                  if (notebook.starts.get() > 1) {
                    restart.pass();
                  }
                }));
    Hold busy = block(a);
    note(a, "x");
    a.tell(failing(1));
    CompletionStage<Done> commit = kit.group().commit();
    awaitKeeper();
    busy.release();
    restart.awaitReached();
    awaitKeeper();

    assertThat(commit).isNotDone();
    restart.release();
    result(commit);
    kit.crash();
    assertThat(notes(spawn("a"))).containsExactly("x");
  }

  @Test
  void aCommitCoversInputToAChildThatIsBetweenActors() {
    kit.configure(ManualTime.config().root().render());
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .under(new Supervision(Supervision.BACKOFF, Supervision.Side.OUTSIDE)));
    ActorRef<Command> child = ask(parent, self -> self.spawn("c"));
    kit.commit();
    parent.tell(failing(1));
    awaitStop(child);
    note(child, "x");
    CompletionStage<Done> commit = kit.group().commit();
    awaitKeeper();

    ManualTime time = ManualTime.get(kit.actors().system());
    assertThat(commit).isNotDone();
    eventually(
        () -> {
          time.timePasses(Duration.ofSeconds(1));
          assertThat(commit).isCompleted();
        });
    kit.crash();
    kit.configure(
        "pekko.scheduler.implementation = org.apache.pekko.actor.LightArrayRevolverScheduler");
    assertThat(notes(ask(spawn("p"), self -> self.ref("c")))).containsExactly("x");
  }

  /** Lets the keeper take a few turns, enough to finish a commit that waits for nothing. */
  private void awaitKeeper() {
    for (int turn = 0; turn < 50; turn++) {
      result(kit.group().unclaimed());
    }
  }

  @Test
  void aCleanStopKeepsQueuedMessagesBetweenMembers() {
    ActorRef<Command> b = spawnOnOneThread(Notebook.named("b"));
    Hold hold = occupyOneThread();
    send(spawn("a"), b, numbers(100));

    long before = status().commits();
    CheckpointGroup group = kit.group();
    kit.actors().system().terminate();
    eventually(() -> assertThat(group.status().commits()).isGreaterThan(before));
    hold.release();
    kit.shutdown();

    assertThat(notes(spawn("b"))).containsExactly(numbers(100));
    assertThat(replayed()).isEqualTo(100);
  }

  @Test
  void aCleanStopKeepsInputToAMemberThatIsStillStarting() {
    CheckpointGroup group = kit.group();
    Hold hold = occupyOneThread();
    note(kit.actors().spawn(Notebook.named("a").behavior(), ONE_THREAD), "x");
    kit.actors().system().terminate();
    for (int turn = 0; turn < 500; turn++) {
      result(group.unclaimed());
    }
    hold.release();
    kit.shutdown();

    assertThat(notes(spawn("a"))).containsExactly("x");
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void aBacklogIsStoredOnce() {
    ActorRef<Command> b = spawnOnOneThread(Notebook.named("b"));
    ActorRef<Command> a = spawn("a");
    occupyOneThread();
    send(a, b, numbers(20_000));
    kit.commit();
    long first = status().committedBytes();
    for (String text : numbers(5)) {
      send(a, b, text);
      kit.commit();
    }
    assertThat(status().committedBytes() - first).isLessThan(first / 2);
  }

  @Test
  void messagesInTransitSurviveCrashAfterCrashAndAChangeOfProtocol() {
    ActorRef<Command> b = spawn("b");
    notes(b);
    kit.actors().stop(b);
    send(spawn("a"), b, "1", "2");
    kit.commit();
    kit.crash();
    kit.configure("pekko.cic.protocol = fi");
    note(spawn("a"), "moves the line");
    kit.commit();
    kit.crash();

    assertThat(notes(spawn("b"))).containsExactly("1", "2");
    kit.commit();
    kit.crash();
    assertThat(notes(spawn("b"))).containsExactly("1", "2");
    assertThat(replayed()).isZero();
  }

  @Test
  void aCommitFailsOnceTheSystemHasStopped() {
    CheckpointGroup group = kit.group();
    kit.crash();
    assertThatThrownBy(() -> result(group.commit())).hasCauseInstanceOf(CheckpointException.class);
  }
}
