package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.State;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;

/** What cannot be stored or restored is refused, and the previous line survives. */
final class LimitsTest extends LiveTest {
  record Unreadable(Runnable code) {}

  record Before(int count) {}

  @Test
  void anUnreadableStateClassIsReportedAtStart() {
    awaitStop(kit.spawn(member("a", Unreadable.class, new Unreadable(() -> {}))));
    logs.await("member \"a\"", Unreadable.class.getName());
  }

  @Test
  void anUnreadableMessageClassIsReportedAtItsFirstSend() {
    ActorRef<Command> b = spawn("b");
    notes(b);
    ActorRef<Command> a = spawn("a");
    note(a, "kept");
    kit.commit();
    tell(a, self -> tell(b, other -> other.note("never")));

    awaitStop(a);
    logs.await("member \"a\" cannot send", Run.class.getName());
    assertThat(notes(b)).isEmpty();
    kit.shutdown();
    assertThat(notes(spawn("a"))).containsExactly("kept");
  }

  @Test
  void soIsOneToAReceiverThatIsStillStarting() {
    Hold hold = occupyOneThread();
    ActorRef<Command> b = kit.actors().spawn(Notebook.named("b").behavior(), ONE_THREAD);
    ActorRef<Command> a = spawn("a");
    run(
        a,
        self -> {
          tell(b, other -> other.note("undone"));
          self.member().checkpoint();
        });
    hold.release();

    awaitStop(a);
    logs.await("member \"a\" cannot send", Run.class.getName());
    awaitNotes(b);
  }

  @Test
  void soIsOneInsideAStatusReplyThatFollowsAReadableOne() {
    TestProbe<Object> received = kit.probe(Object.class);
    ActorRef<Object> b =
        kit.spawn(
            Checkpointed.stateless(
                Behaviors.monitor(Object.class, received.ref(), Behaviors.ignore())));
    b.tell("started");
    received.receiveMessage();
    ActorRef<Command> a = spawn("a");
    tell(
        a,
        self ->
            Stream.of("fine", new Unreadable(() -> {})).map(StatusReply::success).forEach(b::tell));

    awaitStop(a);
    logs.await("member \"a\" cannot send", Unreadable.class.getName());
  }

  @Test
  void anythingMayBeSentToAnOutsider() {
    TestProbe<Unreadable> outsider = kit.probe(Unreadable.class);
    run(spawn("a"), self -> outsider.ref().tell(new Unreadable(() -> {})));
    outsider.receiveMessage();
    kit.commit();
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void aStateOverTheLimitStopsItsMemberAtItsLastCheckpoint() {
    kit.configure("pekko.cic.limits.state-size = 1KiB");
    ActorRef<Command> a = spawn("a");
    note(a, "kept");
    kit.commit();
    tell(
        a,
        self -> {
          self.note("x".repeat(2_000));
          self.member().checkpoint();
        });

    awaitStop(a);
    logs.await("member \"a\"", "pekko.cic.limits.state-size allows 1024");
    kit.shutdown();
    assertThat(notes(spawn("a"))).containsExactly("kept");
  }

  @Test
  void aStateOfAnotherClassIsRefusedAndKept() {
    note(spawn("a"), "kept");
    kit.shutdown();

    awaitStop(kit.spawn(member("a", Before.class, new Before(0))));
    logs.await("member \"a\"", State.class.getName(), Before.class.getName());
    kit.shutdown();
    assertThat(notes(spawn("a"))).containsExactly("kept");
  }

  private static <S> Behavior<Command> member(String id, Class<S> type, S state) {
    return Checkpointed.member(
        id,
        type,
        member -> {
          member.saves(() -> state);
          return Behaviors.ignore();
        });
  }
}
