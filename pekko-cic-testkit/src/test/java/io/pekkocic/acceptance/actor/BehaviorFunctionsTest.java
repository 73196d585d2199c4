package io.pekkocic.acceptance.actor;

import io.pekkocic.Checkpointed;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A restored start enters a behavior function that only a handler had entered before. */
final class BehaviorFunctionsTest extends ActorTest {
  private static Behavior<Object> machine(
      Function<ActorContext<Object>, Behavior<Object>> working) {
    return Checkpointed.actor(
        Boolean.class,
        me -> {
          Supplier<Behavior<Object>> enter =
              () -> {
                me.saves(() -> true);
                return Behaviors.setup(working::apply);
              };
          me.saves(() -> false);
          return me.restored().orElse(false)
              ? enter.get()
              : Behaviors.receiveMessage(go -> enter.get());
        });
  }

  private static Behavior<Object> courier(ActorRef<Object> to, String label) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            message -> {
              to.tell(label + " " + message);
              return message.equals("last") ? Behaviors.stopped() : Behaviors.same();
            }));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itGetsTheChildrenThatTheFunctionSpawnedAndNoNewOnes(boolean named) {
    spawn("sink");
    spawn(
            "machine",
            () ->
                machine(
                    context -> {
                      Function<String, ActorRef<Object>> spawn =
                          label ->
                              named
                                  ? context.spawn(courier(actor("sink"), label), label)
                                  : context.spawnAnonymous(courier(actor("sink"), label));
                      ActorRef<Object> ended = spawn.apply("ended");
                      ActorRef<Object> kept = spawn.apply("kept");
                      ended.tell("last");
                      return Behaviors.receiveMessage(
                          look -> {
                            kept.tell("of " + context.getChildren().size());
                            return Behaviors.same();
                          });
                    }))
        .tell("go");
    awaitNotes("sink", "ended last");

    crash();

    actor("machine").tell("look");
    awaitNotes("sink", "ended last", "kept of 1");
  }

  @Test
  void aTimerThatTheFunctionStartedStaysCancelled() {
    spawn("sink");
    spawn(
        "machine",
        () ->
            machine(
                context ->
                    Behaviors.withTimers(
                        timers -> {
                          timers.startTimerWithFixedDelay("retry", LongWaits.AN_HOUR);
                          return Behaviors.receiveMessage(
                              message -> {
                                actor("sink")
                                    .tell(message + " while " + timers.isTimerActive("retry"));
                                timers.cancel("retry");
                                return Behaviors.same();
                              });
                        })));
    List.of("go", "ack").forEach(actor("machine")::tell);
    awaitNotes("sink", "ack while true");

    crash();

    actor("machine").tell("look");
    awaitNotes("sink", "ack while true", "look while false");
  }
}
