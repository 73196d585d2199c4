package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Self;
import io.pekkocic.acceptance.Notebook.State;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A stash is part of the state. */
final class StashTest extends LiveTest {
  private static final Note OPEN = new Note("open");

  private final AtomicInteger failuresLeft = new AtomicInteger();

  @BeforeEach
  void startTheGroup() {
    kit.group();
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void itIsRestoredInOrderAfterARollbackAndACrash(boolean stashOutside, boolean intoSame) {
    ActorRef<Command> a = kit.spawn(stashing(Supervision.RESTART_OUTSIDE, stashOutside, intoSame));
    note(a, "1", "2");
    kit.commit();
    note(a, "3");
    failOnce(a);
    kit.shutdown();

    a = kit.spawn(stashing(Supervision.RESTART_OUTSIDE, stashOutside, intoSame));
    assertThat(notes(a)).isEmpty();
    note(a, "4", OPEN.text(), "5");
    assertThat(notes(a)).containsExactly("open", "1", "2", "3", "4", "5");
  }

  @ParameterizedTest
  @MethodSource(RESTARTS)
  void aFailureWhileUnstashingIsUndoneAndRedone(Supervision supervision) {
    for (boolean intoSame : List.of(true, false)) {
      failuresLeft.set(2);
      ActorRef<Command> a = kit.spawn(stashing(supervision, false, intoSame));
      note(a, "1", "fails", "2");
      kit.commit();
      note(a, OPEN.text(), "3");

      assertThat(notes(a)).containsExactly("open", "1", "fails", "2", "3");
      assertThat(status().lastFailure().orElseThrow()).contains("on purpose");
      a.tell(new Run(self -> self.member().finished()));
      awaitStop(a);
    }
  }

  @ParameterizedTest
  @CsvSource({"INSIDE, true", "INSIDE, false", "OUTSIDE, true", "OUTSIDE, false"})
  void resumingWhileUnstashingLeavesAMember(Supervision.Side side, boolean intoSame) {
    failuresLeft.set(1);
    Supervision resume = new Supervision(SupervisorStrategy.resume(), side);
    ActorRef<Command> a = kit.spawn(stashing(resume, false, intoSame));
    note(a, "1", "fails", OPEN.text(), "2");
    kit.shutdown();

    assertThat(notes(kit.spawn(stashing(resume, false, intoSame))))
        .containsExactly("open", "1", "fails", "2");
  }

  @Test
  void aStoredStashThatIsNotClaimedIsRefused() {
    note(kit.spawn(stashing(Supervision.NONE, false, false)), "1");
    kit.shutdown();

    awaitStop(spawn("a"));
    logs.await("member \"a\"", "1 stashed messages", "savesStash");
  }

  /** Returns a member that stashes notes until it is told to open. */
  private Behavior<Command> stashing(
      Supervision supervision, boolean stashOutside, boolean intoSame) {
    Function<Function<Member<State>, Behavior<Command>>, Behavior<Command>> checkpointed =
        factory ->
            Checkpointed.member(
                "a", State.class, member -> supervision.inside(factory.apply(member)));
    return supervision.outside(
        stashOutside
            ? Behaviors.withStash(
                10, stash -> checkpointed.apply(member -> start(member, stash, intoSame)))
            : checkpointed.apply(
                member -> Behaviors.withStash(10, stash -> start(member, stash, intoSame))));
  }

  private Behavior<Command> start(
      Member<State> member, StashBuffer<Command> stash, boolean intoSame) {
    return Behaviors.setup(
        context -> {
          Self self = new Self(null, context, member, member.restored().orElseGet(State::new));
          member.saves(self::state);
          member.savesStash(stash);
          return receive(self, stash, intoSame);
        });
  }

  private Behavior<Command> receive(Self self, StashBuffer<Command> stash, boolean intoSame) {
    return Behaviors.receiveMessage(
        command -> {
          if (command instanceof Run run) {
            return run.script().apply(self);
          }
          String text = ((Note) command).text();
          if (command.equals(OPEN)) {
            self.note(text);
            return stash.unstashAll(intoSame ? Behaviors.same() : receive(self, stash, false));
          }
          if (!self.state().notes.contains(OPEN.text())) {
            stash.stash(command);
            return Behaviors.same();
          }
          self.note(text);
          if (text.equals("fails") && failuresLeft.getAndDecrement() > 0) {
            throw new IllegalStateException("on purpose");
          }
          return receive(self, stash, intoSame);
        });
  }
}
