package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Request;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Self;
import io.pekkocic.acceptance.Notebook.Style;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Members that have no actor: their mail, references to them, and what health says. */
final class AbsentMemberTest extends LiveTest {
  private static final String IMPATIENT = "pekko.cic.recovery.claim-timeout = 10ms";

  @ParameterizedTest
  @EnumSource(Style.class)
  void mailFromMembersIsKeptHoweverMuchItIs(Style style) {
    ActorRef<Command> b = spawn(Notebook.named("b").as(style));
    notes(b);
    kit.actors().stop(b);

    send(spawn(Notebook.named("a").as(style)), b, numbers(100_001));

    logs.await("100000 messages wait for member \"b\"");
    assertThat(notes(spawn(Notebook.named("b").as(style)))).hasSize(100_001);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void soIsMailToOneThatHasStoppedItself(Style style) {
    ActorRef<Command> b = spawn(Notebook.named("b").as(style));
    b.tell(new Run(self -> Behaviors.stopped()));
    awaitStop(b);
    send(spawn("a"), b, "x");
    kit.shutdown();

    assertThat(notes(spawn(Notebook.named("b").as(style)))).containsExactly("x");
  }

  private ActorRef<Command> holderOfAGoneMember(Style style) {
    ActorRef<Command> gone = spawn(Notebook.named("gone").as(style));
    notes(gone);
    run(spawn(Notebook.named("a").as(style)), self -> self.state().refs.put("gone", gone));
    kit.shutdown();
    kit.configure(IMPATIENT);
    return spawn(Notebook.named("a").as(style));
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aHolderGoesOnAndReachesTheMemberIfItStartsLate(Style style) {
    ActorRef<Command> a = holderOfAGoneMember(style);
    run(a, self -> note(self.ref("gone"), "early"));
    logs.await("no actor has started", "gone");

    ActorRef<Command> late = spawn(Notebook.named("gone").as(style));
    notes(late);
    run(a, self -> note(self.ref("gone"), "late"));
    assertThat(notes(late)).containsExactly("early", "late");

    kit.shutdown();
    kit.configure("pekko.cic.recovery.claim-timeout = 1h");
    ActorRef<Command> again = spawn(Notebook.named("gone").as(style));
    assertThat(LiveTest.<Object>ask(spawn(Notebook.named("a").as(style)), self -> self.ref("gone")))
        .isEqualTo(again);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aWatchOnItEnds(Style style) {
    ActorRef<Command> a = holderOfAGoneMember(style);
    run(a, self -> self.context().watchWith(self.ref("gone"), new Note("ended")));

    awaitNotes(a, "ended");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aMessageInTransitThatRefersToItsAdapterIsHandledAndAnswered(Style style) {
    ActorRef<Command> b = spawn(Notebook.named("b").as(style));
    notes(b);
    kit.actors().stop(b);
    Notebook asker = Notebook.named("gone").as(style).onStart(Self::adapter);
    run(spawn(asker), self -> b.tell(new Request("x", self.adapter())));
    kit.shutdown();
    kit.configure(IMPATIENT);

    assertThat(notes(spawn(Notebook.named("b").as(style)))).containsExactly("x");
    kit.shutdown();
    awaitNotes(spawn(asker), "re: x");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void oneWithNoStateStaysWhileItHasMail(Style style) {
    kit.configure("pekko.cic.recovery.claim-timeout = 1h");
    ActorRef<Command> worker = kit.spawn(LeftoversTest.worker(style), "worker");
    note(worker, "first job");
    kit.commit();
    kit.actors().stop(worker);
    send(spawn("a"), worker, "job");
    kit.shutdown();
    kit.configure(IMPATIENT);
    kit.group();
    logs.await("no actor has started", "/user/worker");
    kit.shutdown();

    assertThat(result(kit.group().unclaimed())).contains("/user/worker");
    assertThat(replayed()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aRefusalFailsHealthUntilTheMemberRunsAgainAndItsOwnFailureDoesNot(Style style) {
    kit.configure("pekko.cic.limits.state-size = 1KiB");
    ActorRef<Command> failed = spawn(Notebook.named("failed").as(style).under(Supervision.NONE));
    failed.tell(failing(1));
    eventually(() -> assertThat(status().stoppedMembers()).isEqualTo(1));
    assertThat(status().isHealthy()).isTrue();

    runOnce(
        spawn(Notebook.named("refused").as(style)),
        self -> {
          self.note("x".repeat(2_000));
          self.member().checkpoint();
        });
    eventually(() -> assertThat(status().stoppedMembers()).isEqualTo(2));
    assertThat(status().isHealthy()).isFalse();

    notes(spawn(Notebook.named("refused").as(style)));
    result(kit.group().forget("failed"));
    assertThat(status().stoppedMembers()).isZero();
    assertThat(status().isHealthy()).isTrue();
  }
}
