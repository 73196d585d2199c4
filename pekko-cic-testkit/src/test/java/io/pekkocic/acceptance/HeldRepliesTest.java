package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.Notebook.Command;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;

/** Replies and actions that wait for their work to be stored. */
final class HeldRepliesTest extends LiveTest {
  @Test
  void theyStartACommitAndAreReleasedInOrderOnceItIsStored() {
    TestProbe<String> replies = kit.probe(String.class);
    ActorRef<Command> a = spawn(replying(replies));
    note(a, numbers(200));

    assertThat(replies.receiveSeveralMessages(200)).containsExactly(numbers(200));
    kit.crash();
    assertThat(notes(spawn("a"))).containsExactly(numbers(200));
  }

  @Test
  void theyWaitWhileTheStoreIsDownAndThenShareACommit() {
    Queue<String> released = new ConcurrentLinkedQueue<>();
    ActorRef<Command> a =
        spawn(
            Notebook.named("a")
                .onNote((self, text) -> self.member().afterCommit(() -> released.add(text))));
    notes(a);
    kit.commit();
    long before = status().commits();
    kit.store().failWrites();
    note(a, numbers(200));
    notes(a);
    eventually(() -> assertThat(status().isHealthy()).isFalse());
    assertThat(released).isEmpty();

    kit.store().heal();
    eventually(() -> assertThat(released).containsExactly(numbers(200)));
    assertThat(status().commits() - before).isLessThanOrEqualTo(3);
  }

  @Test
  void theyAreNeverReleasedForUndoneWork() {
    TestProbe<String> replies = kit.probe(String.class);
    ActorRef<Command> b = spawn(replying(replies));
    ActorRef<Command> sender = spawn("sender");
    Hold beforeFailing = hold();
    AtomicBoolean failed = new AtomicBoolean();
    tell(
        sender,
        self -> {
          if (!failed.getAndSet(true)) {
            note(b, "undone");
            beforeFailing.pass();
            throw new IllegalStateException("on purpose");
          }
          note(b, "kept");
        });
    awaitNotes(b, "undone");
    beforeFailing.release();

    replies.expectMessage("kept");
  }

  @Test
  void aMemberStuckInAHandlerDoesNotKeepOthersRepliesBack() {
    TestProbe<String> replies = kit.probe(String.class);
    block(spawn("stuck"));
    note(spawn(replying(replies)), "x");
    replies.expectMessage("x");
  }

  @Test
  void anActionThatThrowsIsReportedAndTheNextRuns() {
    TestProbe<String> replies = kit.probe(String.class);
    ActorRef<Command> a = spawn(replying(replies));
    tell(
        a,
        self ->
            self.member()
                .afterCommit(
                    () -> {
                      throw new IllegalStateException("on purpose");
                    }));
    note(a, "x");

    replies.expectMessage("x");
    logs.await("afterCommit threw", "on purpose");
  }

  private static Notebook replying(TestProbe<String> replies) {
    return Notebook.named("a")
        .onNote((self, text) -> self.member().tellAfterCommit(replies.ref(), text));
  }
}
