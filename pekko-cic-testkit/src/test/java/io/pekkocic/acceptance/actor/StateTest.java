package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import io.pekkocic.acceptance.actor.Scripted.Run;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where an actor's state is found, and what is refused because it would not come back. */
final class StateTest extends ActorTest {
  record Get(ActorRef<Object> replyTo) {}

  private Object get(String name) {
    TestProbe<Object> probe = kit.probe(Object.class);
    actor(name).tell(new Get(probe.ref()));
    return probe.receiveMessage(PATIENCE);
  }

  private void tellAndCrash(String name, Object... messages) {
    Stream.of(messages).forEach(actor(name)::tell);
    kit.commit();
    crash();
  }

  /** An actor class in the style that extends nothing. */
  private static class Counter {
    @Saved long count;

    Behavior<Object> counting() {
      return Behaviors.receive(Object.class)
          .onMessage(
              Get.class,
              get -> {
                get.replyTo().tell(describe());
                return Behaviors.same();
              })
          .onMessageEquals("done", Behaviors::ignore)
          .onAnyMessage(
              any -> {
                count++;
                return counting();
              })
          .build();
    }

    Object describe() {
      return count;
    }
  }

  private static final class LabelledCounter extends Counter {
    @Saved private String label = "new";

    @Override
    Object describe() {
      return label + " " + count;
    }
  }

  private static Behavior<Object> counter(Supplier<Counter> make) {
    return Checkpointed.actor("counter", Behaviors.setup(context -> make.get().counting()));
  }

  @Test
  void savedFieldsAreFoundBehindLambdasAndInSuperclassesAndMayBeAdded() {
    spawn("a", () -> counter(Counter::new));
    tellAndCrash("a", "one", "two");
    assertThat(get("a")).isEqualTo(2L);
    kit.actors().stop(actor("a"));

    spawn("b", () -> counter(LabelledCounter::new));

    assertThat(get("b")).isEqualTo("new 2");
  }

  @Test
  void anActorThatHasComeToIgnoreItsMessagesGoesOnDoingSo() {
    spawn("a", () -> counter(Counter::new));
    tellAndCrash("a", "one", "done");
    TestProbe<Object> probe = kit.probe(Object.class);

    actor("a").tell(new Get(probe.ref()));
    kit.commit();

    probe.ref().tell("nothing before this");
    probe.expectMessage("nothing before this");
  }

  private static final class Door extends AbstractBehavior<Object> {
    @Saved private boolean open;

    Door(ActorContext<Object> context) {
      super(context);
    }

    @Override
    public Receive<Object> createReceive() {
      return open ? saying("open") : saying("shut");
    }

    private Receive<Object> saying(String text) {
      return newReceiveBuilder()
          .onMessage(
              Get.class,
              get -> {
                get.replyTo().tell(text);
                return Behaviors.same();
              })
          .onMessageEquals(
              "open",
              () -> {
                open = true;
                return saying("open");
              })
          .onMessageEquals(
              "shut",
              () -> {
                open = false;
                return this;
              })
          .onMessageEquals("jam", () -> saying("jammed"))
          .build();
    }
  }

  @Test
  void createReceivePicksTheBehaviorFromTheRestoredFields() {
    spawn("door", () -> Checkpointed.actor(Behaviors.setup(Door::new)));

    tellAndCrash("door", "open");

    assertThat(get("door")).isEqualTo("open");
    actor("door").tell("shut");
    assertThat(get("door")).isEqualTo("shut");
  }

  @Test
  void aBehaviorThatTheFieldsWouldNotBringBackIsRefused() {
    spawn("door", () -> Checkpointed.actor(Behaviors.setup(Door::new))).tell("jam");

    assertRefused("door", "changes to another behavior", "Checkpointed.actor(State.class");
  }

  private static Behavior<Object> counting(int count) {
    return Behaviors.receiveMessage(any -> counting(count + 1));
  }

  @Test
  void stateInArgumentsNeedsAStateClass() {
    spawn("a", () -> Checkpointed.actor(counting(0))).tell("one");

    assertRefused("a", "one with other arguments", "member.saves");
  }

  @Test
  void timersFromOutsideAreRefused() {
    spawn(
        "a",
        () ->
            Behaviors.withTimers(
                timers ->
                    Checkpointed.actor(
                        Behaviors.receiveMessage(
                            message -> {
                              timers.startSingleTimer(message, LongWaits.AN_HOUR);
                              return Behaviors.same();
                            }))));

    assertRefused("a", "Put Checkpointed.actor around Behaviors.setup, withTimers and withStash");
  }

  record Count(long count) {}

  @Test
  void anActorThatWasAMemberFindsItsState() {
    spawn(
            "a",
            () ->
                Checkpointed.member(
                    "counter",
                    Count.class,
                    me -> {
                      me.saves(() -> new Count(41));
                      return Behaviors.ignore();
                    }))
        .tell("wake");
    kit.commit();
    kit.crash();

    spawn("a", () -> counter(Counter::new)).tell("one more");

    assertThat(get("a")).isEqualTo(42L);
  }

  record Notes(List<String> notes) {}

  @Test
  void itsStartThenSetsItsTimersButSendsNothingAgain() {
    spawn("course");
    CountDownLatch joined = new CountDownLatch(1);
    spawn(
            "a",
            () ->
                Checkpointed.member(
                    "/user/a",
                    Notes.class,
                    me ->
                        Behaviors.withStash(
                            1,
                            stash -> {
                              me.saves(() -> new Notes(List.of("old")));
                              me.savesStash(stash);
                              stash.stash("stashed");
                              joined.countDown();
                              return Behaviors.ignore();
                            })))
        .tell("wake");
    eventually(() -> assertThat(joined.getCount()).isZero());
    kit.commit();
    kit.crash();

    spawn("course");
    onStart(
        "a",
        self -> {
          actor("course").tell("enrol");
          self.timers.startSingleTimer("due", LongWaits.AN_HOUR);
        });
    spawn("a").tell(new Run(self -> self.stash.unstashAll(self)));

    time().pass();
    awaitNotes("a", "old", "stashed", "due");
    awaitNotes("course");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSupervisorInsideRollsBackToo(boolean backoff) {
    SupervisorStrategy strategy =
        backoff
            ? SupervisorStrategy.restartWithBackoff(Duration.ofMillis(1), Duration.ofMillis(1), 0)
            : SupervisorStrategy.restart();
    onStart(
        "a",
        self -> {
          self.refs.put("child", self.context.spawn(Scripted.create("child"), "child"));
          self.refs.get("child").tell("hello");
          self.context.watch(self.refs.get("child"));
        });
    spawn(
        "a",
        () -> Checkpointed.actor(Behaviors.supervise(Scripted.plain("a")).onFailure(strategy)));
    run("a", self -> self.timers.startSingleTimer("due", LongWaits.AN_HOUR));

    suffer(Mishap.OWN_FAILURE, "a", self -> self.notes.add("spoilt"));

    time().pass();
    awaitNotes("a", "due");
    awaitNotes(ref("a", "child"), "hello");
  }

  @Test
  void theLoggerHasTheNameThatItWouldHaveInPlainPekko() {
    spawn("member");
    spawn("plain", () -> Scripted.plain("plain"));
    Function<Scripted, String> name = self -> self.context.getLog().getName();

    assertThat(ask("member", name))
        .isEqualTo(ask("plain", name))
        .isEqualTo(StateTest.class.getName());
  }

  @Test
  void theClassicContextIsOneChangedLineAway() {
    spawn("a");
    run(
        "a",
        self ->
            assertThat(Checkpointed.toClassic(self.context).self())
                .isEqualTo(Adapter.toClassic(actor("a"))));

    assertRefused(
        "a", self -> Adapter.toClassic(self.context), "Write Checkpointed.toClassic(context)");
  }

  @Test
  void soIsAnActorThatWasMadeWithTheOuterContext() {
    spawn("a", () -> Behaviors.setup(context -> Checkpointed.actor(new Door(context))));

    assertRefused("a", "Put Checkpointed.actor around Behaviors.setup");
  }
}
