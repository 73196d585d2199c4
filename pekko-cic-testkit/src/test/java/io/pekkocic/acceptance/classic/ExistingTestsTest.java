package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.internal.mailbox.Groups;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.testkit.TestActorRef;
import org.apache.pekko.testkit.javadsl.TestKit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * An application's own tests, under Pekko's classic testkit, find their actors as they wrote them.
 */
final class ExistingTestsTest {
  private ActorSystem system;

  @AfterEach
  void stop() {
    assertThat(Groups.of(Adapter.toTyped(system)).started()).isEmpty();
    TestKit.shutdownActorSystem(system);
    Scripted.HOOKS.clear();
  }

  @Test
  void aTestActorRefShowsTheUsersActorAndRunsItAtOnce() {
    system = ActorSystem.create("test", ConfigFactory.parseString("pekko.cic.run-plain = off"));
    TestActorRef<Scripted> actor = TestActorRef.create(system, Scripted.props("a"));

    actor.underlyingActor().stashing = true;
    actor.tell("stashed", ActorRef.noSender());
    assertThat(actor.underlyingActor().notes).isEmpty();
    ClassicTest.tell(actor, Scripted::release);

    assertThat(actor.underlyingActor().notes).containsExactly("stashed");
    assertThatThrownBy(() -> actor.receive("fail")).hasMessage("told to");
  }

  @Test
  void underTheTestKitActorsRunPlainWithOneLineOfConfig() {
    system = ActorSystem.create("test", ConfigFactory.parseString("pekko.cic.run-plain = on"));
    TestKit probe = new TestKit(system);
    ActorRef actor = system.actorOf(Scripted.props("a"));

    ClassicTest.tell(
        actor,
        self -> {
          Member.of(self.getContext()).tellAfterCommit(probe.getRef(), "held", self.getSelf());
          Checkpointed.ask(self.getContext(), probe.getRef(), "question", ClassicTest.PATIENCE);
        });

    probe.expectMsg(ClassicTest.PATIENCE, "held");
    probe.expectMsg(ClassicTest.PATIENCE, "question");
    probe.reply("answer");
    ClassicTest.eventually(() -> assertThat(ClassicTest.notes(actor)).containsExactly("answer"));
  }
}
