package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Request;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Self;
import io.pekkocic.acceptance.Notebook.State;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** References in states and messages, in a new actor system. */
final class ReferencesTest extends LiveTest {
  @Test
  void cyclesAndMapKeysEqualTheLiveReferences() {
    ActorRef<Command> oldA = spawn("a");
    ActorRef<Command> oldB = spawn("b");
    run(oldA, self -> self.state().refs.putAll(Map.of("peer", oldB, "self", oldA)));
    run(oldB, self -> self.state().names.put(oldA, "peer"));
    kit.shutdown();

    ActorRef<Command> a = spawn("a");
    ActorRef<Command> b = spawn("b");
    assertThat(state(a).refs).isEqualTo(Map.of("peer", b, "self", a));
    assertThat(state(b).names).isEqualTo(Map.of(a, "peer"));
  }

  @Test
  void parentAndChildFindEachOther() {
    ActorRef<Command> oldParent = spawn("p");
    run(
        ask(oldParent, self -> self.spawn("c")),
        self -> self.state().refs.put("parent", oldParent));
    kit.shutdown();

    ActorRef<Command> parent = spawn("p");
    ActorRef<Command> child = state(parent).refs.get("c");
    assertThat(LiveTest.<Object>ask(parent, self -> self.context().getChild("c").orElseThrow()))
        .isEqualTo(child);
    assertThat(state(child).refs).isEqualTo(Map.of("parent", parent));
  }

  @Test
  void aMemberWaitsForOneThatItRefersTo() {
    ActorRef<Command> oldB = spawn("b");
    run(spawn("a"), self -> self.state().refs.put("b", oldB));
    notes(oldB);
    kit.shutdown();
    kit.configure("pekko.cic.recovery.claim-timeout = 1h");
    ActorRef<Command> a = spawn("a");
    eventually(() -> assertThat(result(kit.group().unclaimed())).containsExactly("b"));
    kit.commit();
    ActorRef<Command> b = spawn("b");

    assertThat(state(a).refs).containsEntry("b", b);
  }

  @Test
  void aRequestInTransitIsAnsweredThroughTheNewAdapter() {
    ActorRef<Command> b = spawnOnOneThread(Notebook.named("b"));
    Hold hold = occupyOneThread();
    run(spawn("a"), self -> b.tell(new Request("x", self.adapter())));
    kit.commit();
    hold.release();
    kit.crash();

    spawn("b");
    awaitNotes(spawn(Notebook.named("a").onStart(Self::adapter)), "re: x");
    kit.assertNoOutsideInput(Run.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReplyInTransitToAnAdapterIsReplayedOrReported(boolean registered) {
    ActorRef<Command> a = spawnOnOneThread(Notebook.named("a"));
    ActorRef<String> adapter = ask(a, Self::adapter);
    kit.commit();
    Hold hold = occupyOneThread();
    run(spawn("b"), self -> adapter.tell("x"));
    kit.commit();
    hold.release();
    kit.crash();

    if (registered) {
      awaitNotes(spawn(Notebook.named("a").onStart(Self::adapter)), "re: x");
    } else {
      spawn("a");
      logs.await("member \"a\" has no message adapter");
    }
  }

  @Test
  void aReplyThroughAnAdapterIsUndoneWithItsSender() {
    ActorRef<Command> a = spawn(Notebook.named("a").onStart(Self::adapter));
    ActorRef<String> adapter = ask(a, Self::adapter);
    ActorRef<Command> b = spawn("b");
    runOnce(b, self -> adapter.tell("undone"));
    run(b, self -> adapter.tell("redone"));
    awaitNotes(a, "re: undone", "re: redone");

    failOnce(b);
    assertThat(notes(a)).containsExactly("re: redone");
  }

  @Test
  void anAdapterInAStateEqualsTheLiveOne() {
    ActorRef<String> old = ask(spawn("a"), Self::adapter);
    run(spawn("b"), self -> self.state().replyTo = old);
    kit.shutdown();

    ActorRef<Command> b = spawn("b");
    ActorRef<Command> a = spawn("a");
    assertThat(state(b).replyTo).isEqualTo(ask(a, Self::adapter));
  }

  @Test
  void anOutsidersReferenceSurvivesARollbackAndIsDeadAfterACrash() {
    ActorRef<String> old = kit.actors().createTestProbe("outsider", String.class).ref();
    ActorRef<Command> a = spawn("a");
    run(a, self -> self.state().replyTo = old);
    kit.commit();
    failOnce(a);
    assertThat(state(a).replyTo).isEqualTo(old);
    kit.crash();

    kit.actors().createTestProbe("outsider", String.class);
    assertRepliesGoToDeadLetters(spawn("a"));
  }

  @Test
  void anOldAskersReplyNeverReachesANewOne() {
    askAndKeepReplyTo(spawn("a"));
    kit.shutdown();

    CompletionStage<String> newAsk = askAndKeepReplyTo(spawn("b"));
    assertRepliesGoToDeadLetters(spawn("a"));
    assertThat(newAsk).isNotDone();
  }

  @Test
  void aReferenceToAFinishedMemberActsAsAStoppedActors() {
    ActorRef<Command> b = spawn("b");
    run(spawn("a"), self -> self.state().refs.put("b", b));
    b.tell(new Run(self -> self.member().finished()));
    awaitStop(b);
    kit.shutdown();

    awaitNotes(
        spawn(
            Notebook.named("a")
                .onStart(self -> self.context().watchWith(self.ref("b"), new Note("ended")))),
        "ended");
  }

  private CompletionStage<String> askAndKeepReplyTo(ActorRef<Command> member) {
    CompletionStage<String> reply =
        AskPattern.<Command, String>ask(
            member,
            replyTo ->
                new Run(
                    self -> {
                      self.state().replyTo = replyTo;
                      return Behaviors.same();
                    }),
            Duration.ofHours(1),
            kit.actors().scheduler());
    notes(member);
    return reply;
  }

  private void assertRepliesGoToDeadLetters(ActorRef<Command> member) {
    TestProbe<DeadLetter> dead = subscribe(DeadLetter.class);
    run(member, self -> self.state().replyTo.tell("late"));
    assertThat(dead.receiveMessage().message()).isEqualTo("late");
  }

  private static State state(ActorRef<Command> member) {
    return ask(member, Self::state);
  }
}
