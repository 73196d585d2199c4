package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.State;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ManualTime;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Timers and receive timeouts, on a clock that the test moves. */
final class TimersTest extends LiveTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final AtomicReference<TimerScheduler<Command>> timers = new AtomicReference<>();

  @BeforeEach
  void stopTheClock() {
    kit.configure(ManualTime.config().root().render());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void timersOfAnUndonePastDoNotFireEvenIfQueued(boolean timersOutside) {
    ActorRef<Command> a = kit.spawn(timed(Notebook.named("a"), timersOutside));
    ActorRef<Command> sender = spawn("sender");
    send(sender, a, "depends");
    runOnce(
        a,
        self -> {
          timers.get().startSingleTimer(new Note("queued"), MINUTE);
          timers.get().startSingleTimer(new Note("pending"), MINUTE.multipliedBy(2));
        });

    rollBackWhileAMinutePasses(sender, a);
    passMinute();
    assertThat(notes(a)).containsExactly("depends");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTimerThatIsStartedFromTheStateTakesEffectOnce(boolean timersOutside) {
    Notebook notebook =
        Notebook.named("a")
            .onStart(
                self -> {
                  if (!self.state().notes.contains("rang")) {
                    timers.get().startSingleTimer(new Note("rang"), MINUTE);
                  }
                });
    ActorRef<Command> a =
        kit.spawn(Supervision.RESTART_OUTSIDE.outside(timed(notebook, timersOutside)));
    notes(a);
    passMinute();
    assertThat(notes(a)).containsExactly("rang");

    failOnce(a);
    passMinute();
    passMinute();
    assertThat(notes(a)).containsExactly("rang");
    kit.assertNoOutsideInput(Run.class);
  }

  @Test
  void aCommitCoversInputThatIsQueuedAheadOfATimer() {
    ActorRef<Command> a = kit.spawn(timed(Notebook.named("a"), false));
    run(a, self -> timers.get().startSingleTimer(new Note("rang"), MINUTE));
    Hold first = block(a);
    note(a, numbers(1_000));
    passMinute();
    CompletionStage<Done> commit = kit.group().commit();
    result(kit.group().unclaimed());
    result(kit.group().unclaimed());
    first.release();
    result(commit);
    kit.crash();

    assertThat(notes(spawn("a"))).startsWith(numbers(1_000));
  }

  @Test
  void aReceiveTimeoutFiresThoughTheMemberCheckpoints() {
    ActorRef<Command> a = spawn("a");
    run(a, self -> self.context().setReceiveTimeout(MINUTE, new Note("quiet")));
    ManualTime time = ManualTime.get(kit.actors().system());
    eventually(
        () -> {
          kit.commit();
          time.timePasses(MINUTE.multipliedBy(2));
          assertThat(notes(a)).contains("quiet");
        });
  }

  @ParameterizedTest
  @EnumSource(Supervision.Side.class)
  void aQueuedReceiveTimeoutThatIsCancelledDoesNoHarm(Supervision.Side side) {
    ActorRef<Command> a =
        spawn(Notebook.named("a").under(new Supervision(SupervisorStrategy.restart(), side)));
    run(a, self -> self.context().setReceiveTimeout(MINUTE, new Note("quiet")));
    Hold hold = hold();
    tell(
        a,
        self -> {
          hold.pass();
          self.context().cancelReceiveTimeout();
        });
    queueReceiveTimeout(a);
    hold.release();

    assertThat(notes(a)).isEmpty();
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void norDoesOneThatARollbackCancels() {
    ActorRef<Command> a = spawn("a");
    runOnce(a, self -> self.context().setReceiveTimeout(MINUTE, new Note("quiet")));
    Hold busy = block(a);
    a.tell(failing(1));
    queueReceiveTimeout(a);
    busy.release();

    assertThat(notes(a)).isEmpty();
  }

  /** Does what the scheduler does when it fires just as a message arrives. */
  private static void queueReceiveTimeout(ActorRef<Command> member) {
    member.unsafeUpcast().tell(org.apache.pekko.actor.ReceiveTimeout.getInstance());
  }

  private void rollBackWhileAMinutePasses(ActorRef<Command> failing, ActorRef<Command> dependent) {
    Hold busy = block(dependent);
    failing.tell(failing(1));
    eventually(() -> assertThat(logs.lines()).isNotEmpty());
    // The keeper answers after it has heard of the failure, and so has closed the gate.
    result(kit.group().unclaimed());
    passMinute();
    busy.release();
    notes(failing);
    notes(dependent);
  }

  private void passMinute() {
    ManualTime.get(kit.actors().system()).timePasses(MINUTE);
  }

  private Behavior<Command> timed(Notebook notebook, boolean timersOutside) {
    UnaryOperator<Behavior<Command>> withTimers =
        behavior ->
            Behaviors.withTimers(
                scheduler -> {
                  timers.set(scheduler);
                  return behavior;
                });
    Behavior<Command> member =
        Checkpointed.member(
            "a",
            State.class,
            handle -> {
              Behavior<Command> inner = Behaviors.setup(context -> notebook.start(context, handle));
              return timersOutside ? inner : withTimers.apply(inner);
            });
    return timersOutside ? withTimers.apply(member) : member;
  }
}
