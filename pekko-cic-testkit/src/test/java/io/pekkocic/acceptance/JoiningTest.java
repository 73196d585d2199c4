package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Self;
import io.pekkocic.acceptance.Notebook.State;
import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.history.Checkpoint;
import java.util.Collections;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.MailboxSelector;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Becoming a member, and being refused. */
public final class JoiningTest extends LiveTest {
  @Test
  void aMemberWithoutTheMailboxFailsWithTheLineThatMendsIt() {
    Behavior<Command> member = Notebook.named("a").behavior();
    awaitStop(kit.actors().spawn(member, MailboxSelector.bounded(10)));
    logs.await("pekko.actor.typed.default-mailbox.mailbox-type = \"io.pekkocic.StampingMailbox\"");
  }

  @Test
  void theMailboxCanBeChosenForOneActor() {
    kit.configure(
        "pekko.actor.typed.default-mailbox.mailbox-type = org.apache.pekko.dispatch.UnboundedMailbox");
    ActorRef<Command> a =
        kit.actors()
            .spawn(Notebook.named("a").behavior(), MailboxSelector.fromConfig("pekko.cic.mailbox"));
    note(a, "x");
    awaitNotes(a, "x");
  }

  @Test
  void anIdInUseIsRefusedAndItsHolderUnharmed() {
    ActorRef<Command> first = kit.actors().spawn(Notebook.named("a").behavior(), "first");
    run(first, self -> self.note("mine"));

    awaitStop(kit.actors().spawn(Notebook.named("a").behavior(), "second"));
    logs.await("\"a\"", "in use by", "/first", "/second");
    assertThat(notes(first)).containsExactly("mine");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1001})
  void anIdOfImpossibleLengthIsRefused(int length) {
    assertThatThrownBy(() -> Notebook.named("x".repeat(length)).behavior())
        .hasMessageContaining("1 to 1000 characters");
  }

  @Test
  void anyIdSurvivesACrash() {
    List<String> ids =
        List.of(
            "a/b",
            "../..",
            "a-b",
            "A-B",
            " ",
            "счёт 口座 🙂",
            "a\nb\0",
            "%s'\"",
            "\uD800",
            "\uD801",
            "é".repeat(1000));
    for (int i = 0; i < ids.size(); i++) {
      note(spawn(ids.get(i)), "number " + i);
    }
    kit.commit();
    kit.crash();

    for (int i = 0; i < ids.size(); i++) {
      assertThat(notes(spawn(ids.get(i)))).containsExactly("number " + i);
    }
  }

  @Test
  void aMemberThatNeverSaysHowToSaveIsRefused() {
    awaitStop(kit.spawn(Checkpointed.member("a", State.class, member -> Behaviors.ignore())));
    logs.await("member \"a\"", "member.saves");
  }

  @Test
  void theHandleIsRefusedOnOtherThreads() {
    Member<State> member = ask(spawn("a"), Self::member);
    assertThatThrownBy(member::checkpoint).hasMessageContainingAll("member \"a\"", "pipeToSelf");
  }

  @Test
  void theGuardianCanBeAMember() {
    Config config =
        ConfigFactory.parseString(
                "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox")
            .withFallback(kit.store().config());
    for (int life = 1; life <= 2; life++) {
      ActorSystem<Command> system =
          ActorSystem.create(
              Notebook.named("guardian").behavior(),
              "guarded",
              config,
              MailboxSelector.fromConfig("pekko.cic.mailbox"));
      try {
        note(system, "x");
        ActorRef<Command> child =
            ask(system, self -> self.ref("c") == null ? self.spawn("c") : self.ref("c"));
        send(system, child, "y");
        assertThat(notes(system)).isEqualTo(Collections.nCopies(life, "x"));
        assertThat(notes(child)).isEqualTo(Collections.nCopies(life, "y"));
      } finally {
        ActorTestKit.shutdown(system, PATIENCE, true);
      }
    }
  }

  @Test
  void anActorCanJoinLateAndUnstashIntoTheMember() {
    Behavior<Command> late =
        Behaviors.withStash(
            10,
            stash ->
                Behaviors.receiveMessage(
                    command -> {
                      stash.stash(command);
                      return stash.size() < 2
                          ? Behaviors.same()
                          : stash.unstashAll(Notebook.named("a").behavior());
                    }));
    ActorRef<Command> a = kit.spawn(late);
    note(a, "1", "2", "3");
    failOnce(a);
    assertThat(notes(a)).containsExactly("1", "2", "3");
  }

  @Test
  void mailToATopLevelActorThatIsStillStartingIsCountedAsOutsideInput() {

    kit.configure("pekko.actor.internal-dispatcher = one-thread");
    ActorRef<Command> a = spawn("a");
    notes(a);
    Hold guardians = occupyOneThread();
    ActorRef<Command> top =
        kit.actors()
            .system()
            .systemActorOf(
                Notebook.named("top").behavior(),
                "top",
                MailboxSelector.fromConfig("pekko.cic.mailbox"));
    send(a, top, "early");
    guardians.release();

    awaitNotes(top, "early");
    assertThatThrownBy(() -> kit.assertNoOutsideInput(Run.class))
        .hasMessageContainingAll("1 messages", "Note to top");
  }

  @Test
  void anUnsafeProtocolRunsWithAWarningThatSaysWhy() {
    kit.configure("pekko.cic.protocol = fine");
    notes(spawn("a"));
    logs.await("fine is unsafe", "checkpoints can be useless");
  }

  @Test
  void aUsersProtocolIsChosenByClassName() {
    kit.configure("pekko.cic.protocol = \"%s\"".formatted(AlwaysForces.class.getName()));
    ActorRef<Command> b = spawn("b");
    send(spawn("a"), b, "1", "2", "3");

    awaitNotes(b, "1", "2", "3");
    assertThat(kit.history().count(Checkpoint.Kind.FORCED)).isEqualTo(3);
    assertThat(status().protocol()).isEqualTo(AlwaysForces.class.getName());
  }

  /** Checkpoints before every message. */
  public static final class AlwaysForces implements Protocol {
    private final int process;
    private long clock = 1;

    public AlwaysForces(int process) {
      this.process = process;
    }

    @Override
    public long clock() {
      return clock;
    }

    @Override
    public Stamp send(int to) {
      return Stamp.of(clock);
    }

    @Override
    public boolean forcesCheckpoint(Stamp message) {
      return true;
    }

    @Override
    public void checkpoint() {
      clock++;
    }

    @Override
    public void receive(Stamp message) {}

    @Override
    public Protocol copy() {
      AlwaysForces copy = new AlwaysForces(process);
      copy.clock = clock;
      return copy;
    }
  }
}
