package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** In very long intervals, a player rallies with a partner and hears from a one-way source. */
final class LongIntervalTest {
  private static final int STROKES = 40_000;
  private static final int STROKES_PER_CHEER = 100;

  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          "pekko.cic { checkpoint { interval = off, messages = off }, commit.max-lag = off }");

  private sealed interface Play {}

  private record Stroke(int number, ActorRef<Play> from) implements Play {}

  private record Cheer(int number) implements Play {}

  private record Ask(ActorRef<Score> replyTo) implements Play {}

  private record Score(int strokes, int cheers, boolean inOrder) {
    Score after(Play play) {
      return play instanceof Stroke stroke
          ? new Score(strokes + 1, cheers, inOrder && stroke.number() == strokes + 1)
          : new Score(strokes, cheers + 1, inOrder && ((Cheer) play).number() == cheers + 1);
    }
  }

  private final AtomicBoolean failsLate = new AtomicBoolean();

  @Test
  void aRollbackDeliversAgainWhatWasNotUndone() {
    failsLate.set(true);
    ActorRef<Play> player = playMatch();

    awaitFinalScore(player);
    assertThat(kit.group().status().rollbacks()).isOne();
  }

  @Test
  void aLinePassesAllTheirLetters() {
    awaitFinalScore(playMatch());
    kit.commit();
    kit.crash();

    awaitFinalScore(kit.spawn(player(kit.probe(Integer.class).ref())));
    assertThat(kit.group().status().lastRecovery().orElseThrow().replayedMessages()).isZero();
  }

  private ActorRef<Play> playMatch() {
    TestProbe<Integer> announcer = kit.probe(Integer.class);
    ActorRef<Play> player = kit.spawn(player(announcer.ref()));
    ActorRef<Integer> fan = kit.spawn(fan(player), "fan");
    kit.spawn(partner(), "partner").tell(new Stroke(0, player));
    // By way of an outsider, so that the fan's work does not depend on the player's.
    for (int cheer = 1; cheer <= STROKES / STROKES_PER_CHEER; cheer++) {
      while (announcer.receiveMessage(Duration.ofSeconds(60)) != cheer) {
        // A rollback repeats announcements.
      }
      fan.tell(cheer);
    }
    return player;
  }

  private Behavior<Play> player(ActorRef<Integer> announcer) {
    Behavior<Play> member =
        Checkpointed.member(
            "player",
            Score.class,
            me -> {
              Score[] score = {me.restored().orElse(new Score(0, 0, true))};
              me.saves(() -> score[0]);
              return Behaviors.receive(
                  (context, play) -> {
                    if (play instanceof Ask ask) {
                      ask.replyTo().tell(score[0]);

                    } else {
                      score[0] = score[0].after(play);
                    }
                    if (play instanceof Stroke stroke) {
                      answer(stroke, context.getSelf(), announcer);
                    }
                    return Behaviors.same();
                  });
            });
    return Behaviors.supervise(member)
        .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  private void answer(Stroke stroke, ActorRef<Play> self, ActorRef<Integer> announcer) {
    if (stroke.number() == STROKES - 1 && failsLate.getAndSet(false)) {
      throw new IllegalStateException("on purpose");
    }
    if (stroke.number() % STROKES_PER_CHEER == 0) {
      announcer.tell(stroke.number() / STROKES_PER_CHEER);
    }
    if (stroke.number() < STROKES) {
      stroke.from().tell(new Stroke(stroke.number(), self));
    }
  }

  private static Behavior<Play> partner() {
    return Checkpointed.stateless(
        Behaviors.receive(
            (context, play) -> {
              Stroke stroke = (Stroke) play;
              stroke.from().tell(new Stroke(stroke.number() + 1, context.getSelf()));
              return Behaviors.same();
            }));
  }

  private static Behavior<Integer> fan(ActorRef<Play> player) {
    return Checkpointed.stateless(
        Behaviors.receiveMessage(
            number -> {
              player.tell(new Cheer(number));
              return Behaviors.same();
            }));
  }

  private void awaitFinalScore(ActorRef<Play> player) {
    TestProbe<Score> probe = kit.probe(Score.class);
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              player.tell(new Ask(probe.ref()));
              assertThat(probe.receiveMessage(Duration.ofSeconds(30)))
                  .isEqualTo(new Score(STROKES, STROKES / STROKES_PER_CHEER, true));
            });
  }
}
