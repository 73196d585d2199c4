package io.pekkocic.acceptance.classic;

import static io.pekkocic.acceptance.actor.LongWaits.AN_HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.Props;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class TimersTest extends ClassicTest {
  private static final class Timed extends AbstractActorWithTimers {
    private static final Object KEY = new Object();

    final org.apache.pekko.actor.TimerScheduler kept = getTimers();
    @Saved final List<String> notes = new ArrayList<>();

    Timed(boolean startsTimers) {
      if (startsTimers) {
        getTimers().startSingleTimer("once", "once", AN_HOUR);
        getTimers().startTimerAtFixedRate(KEY, "beat", AN_HOUR.multipliedBy(2));
        getTimers().startSingleTimer("cancelled", "wrong", AN_HOUR);
        getTimers().cancel("cancelled");
      }
    }

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(Run.class, run -> run.script().accept(this))
          .match(String.class, notes::add)
          .build();
    }
  }

  private void spawnTimed(boolean startsTimers) {
    spawn("a", Checkpointed.props(Props.create(Timed.class, () -> new Timed(startsTimers))));
  }

  private List<String> fired() {
    time().pass();
    return ask(actor("a"), (Timed self) -> List.copyOf(self.notes));
  }

  @ParameterizedTest
  @EnumSource
  void aPendingTimerFiresOnceAndACancelledOneNever(Mishap mishap) {
    spawnTimed(false);
    run(
        actor("a"),
        (Timed self) -> {
          self.kept.startSingleTimer("kept", "due", AN_HOUR);
          self.getTimers().startSingleTimer("cancelled", "wrong", AN_HOUR);
          self.getTimers().cancel("cancelled");
        });

    suffer(
        mishap,
        "a",
        (Timed self) -> {
          self.getTimers().cancel("kept");
          self.getTimers().startSingleTimer("undone", "wrong", AN_HOUR);
        });

    boolean active = ask(actor("a"), (Timed self) -> self.getTimers().isTimerActive("kept"));
    assertThat(active).isTrue();
    assertThat(fired()).containsExactly("due");
    suffer(mishap, "a");
    assertThat(time().minutes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aTimerOfTheConstructorIsNotStartedAgain(Mishap mishap) {
    spawnTimed(true);

    suffer(mishap, "a");

    assertThat(time().minutes()).containsExactly(60L, 120L);
    assertThat(fired()).containsExactly("once", "beat");
    run(actor("a"), (Timed self) -> self.getTimers().cancel(Timed.KEY));
    suffer(mishap, "a");
    assertThat(time().minutes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aTimerMayStopTheActor(Mishap mishap) {
    spawnTimed(false);
    run(
        actor("a"),
        (Timed self) ->
            self.getTimers().startSingleTimer("end", PoisonPill.getInstance(), AN_HOUR));

    suffer(mishap, "a");
    time().pass();

    awaitStop(actor("a"));
  }

  @ParameterizedTest
  @EnumSource
  void theReceiveTimeoutHolds(Mishap mishap) {
    spawn("a");
    run("a", self -> self.getContext().setReceiveTimeout(AN_HOUR));

    suffer(mishap, "a", self -> self.getContext().cancelReceiveTimeout());

    eventually(
        () -> {
          time().pass();
          assertThat(notes("a")).contains("timeout");
        });
    run("a", self -> self.getContext().cancelReceiveTimeout());
    suffer(mishap, "a");
    boolean finite = ask(actor("a"), self -> self.getContext().receiveTimeout().isFinite());
    assertThat(finite).isFalse();
  }

  private static Cancellable schedule(Scripted self, ActorRef target, Object message) {
    return self.getContext()
        .getSystem()
        .scheduler()
        .scheduleOnce(AN_HOUR, target, message, self.getContext().getDispatcher(), self.getSelf());
  }

  @ParameterizedTest
  @EnumSource
  void aMessageGivenToTheSchedulerIsSentOnceWithItsSender(Mishap mishap) {
    spawn("a");
    spawn("b");
    run(
        "a",
        self -> {
          self.scheduled = schedule(self, self.getSelf(), "cancelled later");
          schedule(self, actor("b"), new Scripted.Echo("due"));
        });

    suffer(mishap, "a", (Scripted self) -> schedule(self, self.getSelf(), "undone"));
    assertThat(time().minutes()).containsExactly(60L, 60L);
    run("a", self -> self.scheduled.cancel());
    time().pass();

    awaitNotes("a", "due");
  }

  @ParameterizedTest
  @EnumSource
  void ticksThatPreStartSchedulesAndPostStopCancelsGoOn(Mishap mishap) {
    onStart(
        "a",
        self ->
            self.scheduled =
                self.getContext()
                    .getSystem()
                    .scheduler()
                    .scheduleWithFixedDelay(
                        AN_HOUR,
                        AN_HOUR,
                        self.getSelf(),
                        "tick",
                        self.getContext().getDispatcher(),
                        ActorRef.noSender()));
    spawn("a");
    time().pass();
    awaitNotes("a", "tick");

    suffer(mishap, "a");

    assertThat(time().minutes()).containsExactly(60L);
    time().pass();
    awaitNotes("a", "tick", "tick");
    run("a", self -> self.scheduled.cancel());
    suffer(mishap, "a");
    assertThat(time().minutes()).isEmpty();
  }
}
