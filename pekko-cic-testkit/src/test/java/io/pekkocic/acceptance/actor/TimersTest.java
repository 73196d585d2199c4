package io.pekkocic.acceptance.actor;

import static io.pekkocic.acceptance.actor.LongWaits.AN_HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class TimersTest extends ActorTest {
  private static final Object OPAQUE_KEY = new Object();

  @ParameterizedTest
  @EnumSource
  void aPendingTimerFiresOnceAndACancelledOneNever(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self -> {
          self.timers.startSingleTimer("kept", "due", AN_HOUR);
          self.timers.startSingleTimer("cancelled", "wrong", AN_HOUR);
          self.timers.cancel("cancelled");
        });

    suffer(
        mishap,
        "a",
        self -> {
          self.timers.cancel("kept");
          self.timers.startSingleTimer("undone", "wrong", AN_HOUR);
        });

    assertThat(this.<Boolean>ask("a", self -> self.timers.isTimerActive("kept"))).isTrue();
    assertThat(time().minutes()).containsExactly(60L);
    time().pass();
    awaitNotes("a", "due");
    suffer(mishap, "a");
    assertThat(time().minutes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aTimerOfTheStartIsNotStartedAgain(Mishap mishap) {
    onStart(
        "a",
        self -> {
          self.timers.startSingleTimer("once", AN_HOUR);
          self.timers.startTimerAtFixedRate("beat", AN_HOUR.multipliedBy(2));
        });
    spawn("a");

    suffer(mishap, "a");
    assertThat(time().minutes()).containsExactly(60L, 120L);
    time().pass();
    awaitNotes("a", "once", "beat");
    run("a", self -> self.timers.cancel("beat"));

    suffer(mishap, "a");
    suffer(mishap, "a");
    assertThat(time().minutes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aPeriodicTimerOfAHandlerGoesOn(Mishap mishap) {
    spawn("a");
    run("a", self -> self.timers.startTimerWithFixedDelay("tick", AN_HOUR));
    time().pass();
    awaitNotes("a", "tick");

    suffer(mishap, "a");

    time().pass();
    time().pass();
    awaitNotes("a", "tick", "tick", "tick");
  }

  @Test
  void newCodeCanAddAPeriodicTimerAndChangeAnother() {
    onStart("a", self -> self.timers.startTimerAtFixedRate("old", AN_HOUR));
    spawn("a");
    kit.commit();

    onStart(
        "a",
        self -> {
          self.timers.startTimerAtFixedRate("old", AN_HOUR.multipliedBy(2));
          self.timers.startTimerAtFixedRate("new", AN_HOUR.multipliedBy(3));
        });
    suffer(Mishap.CRASH, "a");

    assertThat(time().minutes()).containsExactly(120L, 180L);
  }

  @Test
  void aTimerThatCameDueWhileTheProcessWasDownFiresAtOnce() {
    spawn("a");
    // A checkpoint follows the first handler, and the second keeps the timer from being handled.
    CompletableFuture<Done> stored = new CompletableFuture<>();
    var first = block(actor("a"));
    actor("a")
        .tell(
            new Scripted.Run(
                self -> {
                  self.timers.startSingleTimer("due", Duration.ofMillis(1));
                  Member.of(self.context).afterCommit(() -> stored.complete(Done.done()));
                  Member.of(self.context).checkpoint();
                  return self;
                }));
    var second = blockNext(actor("a"));
    first.release();
    second.awaitReached();
    stored.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();

    crashNow();

    awaitNotes("a", "due");
  }

  @ParameterizedTest
  @EnumSource(names = {"CRASH", "OWN_FAILURE"})
  void aKeyThatEqualsOnlyItselfStillCancels(Mishap mishap) {
    spawn(
        "a",
        () ->
            Behaviors.supervise(Checkpointed.actor(Behaviors.withTimers(TimersTest::buncher)))
                .onFailure(SupervisorStrategy.restart()));
    actor("a").tell("start");
    kit.commit();

    if (mishap == Mishap.CRASH) {
      crash();
    } else {
      failing.set(true);
      actor("a").tell("fail");
    }
    eventually(() -> assertThat(time().minutes()).containsExactly(60L));
    actor("a").tell("cancel");

    eventually(() -> assertThat(time().minutes()).isEmpty());
  }

  private static final AtomicBoolean failing = new AtomicBoolean();

  private static Behavior<Object> buncher(TimerScheduler<Object> timers) {
    return Behaviors.receiveMessage(
        message -> {
          if (message.equals("start")) {
            timers.startSingleTimer(OPAQUE_KEY, "timeout", AN_HOUR);
          } else if (message.equals("cancel")) {
            timers.cancel(OPAQUE_KEY);
          } else if (failing.getAndSet(false)) {
            throw new IllegalStateException("on purpose");
          }
          return Behaviors.same();
        });
  }

  @ParameterizedTest
  @EnumSource
  void theReceiveTimeoutHolds(Mishap mishap) {
    spawn("a");
    run("a", self -> self.context.setReceiveTimeout(AN_HOUR, "idle"));

    suffer(mishap, "a", self -> self.context.cancelReceiveTimeout());

    eventually(
        () -> {
          time().pass();
          assertThat(notes("a")).contains("idle");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aReceiveTimeoutOfTheStartStaysCancelled(Mishap mishap) {
    onStart("a", self -> self.context.setReceiveTimeout(AN_HOUR, "idle"));
    spawn("a");
    run("a", self -> self.context.cancelReceiveTimeout());

    suffer(mishap, "a");

    kit.commit();
    assertThat(time().minutes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aScheduledMessageIsSentOnceAndIsTracked(Mishap mishap) {
    spawn("a");
    spawn("b");
    run(
        "a",
        self -> {
          self.context.scheduleOnce(AN_HOUR, actor("b"), "scheduled");
          self.scheduled = self.context.scheduleOnce(AN_HOUR, actor("b"), "cancelled later");
          self.context.scheduleOnce(AN_HOUR, actor("b"), "cancelled before").cancel();
        });

    suffer(mishap, "a", self -> self.context.scheduleOnce(AN_HOUR, actor("b"), "undone"));

    assertThat(this.<Boolean>ask("a", self -> self.scheduled.cancel())).isTrue();
    time().pass();
    awaitNotes("b", "scheduled");
    kit.assertNoOutsideInput(Scripted.Run.class);
  }

  @Test
  void aScheduledMessageOutlivesItsSender() {
    spawn("a");
    spawn("b");
    run("a", self -> self.context.scheduleOnce(AN_HOUR, actor("b"), "scheduled"));

    actor("a").tell(new Scripted.Stop());
    kit.probe(Object.class).expectTerminated(actor("a"), PATIENCE);
    kit.commit();

    time().pass();
    awaitNotes("b", "scheduled");
  }

  @Test
  void aTimerWhoseMessageCannotBeStoredIsRefusedAtOnce() {
    spawn("a");
    Runnable lambda = () -> {};

    assertRefused(
        "a", self -> self.timers.startSingleTimer("key", lambda, AN_HOUR), "cannot start a timer");
  }

  /** A message class as Pekko's older samples write them, with no equals. */
  static final class Tick {}

  @ParameterizedTest
  @EnumSource
  void aPeriodicTimerWhoseKeyIsNewInEachStartIsNotDoubled(Mishap mishap) {
    onStart("a", self -> self.timers.startTimerWithFixedDelay(new Tick(), AN_HOUR));
    spawn("a");

    suffer(mishap, "a");
    suffer(mishap, "a");

    assertThat(time().minutes()).containsExactly(60L);
  }
}
