package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.CheckpointTestKit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The line moves although busy members never leave a thread to the one that it waits for. */
final class BusyDispatcherTest {
  record Go() {}

  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.cic.commit.max-lag = 100ms
          pekko.cic.checkpoint.interval = 100ms
          one-thread {
            executor = fork-join-executor
            fork-join-executor { parallelism-min = 1, parallelism-max = 1 }
          }
          """);

  @Test
  void busyMembersGiveWayToAnIdleOneAndThenRunOn() {
    AtomicBoolean running = new AtomicBoolean(true);
    AtomicLong turns = new AtomicLong();
    ActorRef<Go> busy =
        spawn(
            "busy",
            Behaviors.receive(
                (context, go) -> {
                  turns.incrementAndGet();
                  if (running.get()) {
                    context.getSelf().tell(go);
                  }
                  return Behaviors.same();
                }));
    TestProbe<Go> begun = kit.probe(Go.class);
    ActorRef<Go> idle =
        spawn(
            "idle",
            Behaviors.receiveMessage(
                go -> {
                  busy.tell(go);
                  begun.ref().tell(go);
                  return Behaviors.same();
                }));
    kit.commit();
    try {
      idle.tell(new Go());
      begun.receiveMessage();

      kit.commit();

      long before = turns.get();
      Awaitility.await().untilAsserted(() -> assertThat(turns).hasValueGreaterThan(before));
    } finally {
      running.set(false);
    }
  }

  /** The keeper does not wait for slow handlers to wake a member for it, and does so itself. */
  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void aMemberStartsAndStopsWhileAnotherKeepsTheThreadBusy(int handlerMillis) {
    AtomicBoolean running = new AtomicBoolean(true);
    TestProbe<String> child = kit.probe(String.class);
    Behavior<Go> brief =
        Checkpointed.stateless(
            Behaviors.setup(
                context -> {
                  child.ref().tell("started");
                  return Behaviors.stopped();
                }));
    Behavior<Go> parent =
        Behaviors.receive(Go.class)
            .onAnyMessage(
                go ->
                    Behaviors.setup(
                        context -> {
                          context.watch(
                              context.spawn(brief, "child", DispatcherSelector.sameAsParent()));
                          return Behaviors.receive(Go.class)
                              .onSignal(
                                  Terminated.class,
                                  end -> {
                                    child.ref().tell("stopped");
                                    return Behaviors.same();
                                  })
                              .build();
                        }))
            .build();
    ActorRef<Go> spawner =
        kit.actors().spawn(parent, "parent", DispatcherSelector.fromConfig("one-thread"));
    AtomicBoolean first = new AtomicBoolean(true);
    ActorRef<Go> busy =
        spawn(
            "busy",
            Behaviors.receive(
                (context, go) -> {
                  if (first.getAndSet(false)) {
                    spawner.tell(go);
                  }
                  Thread.sleep(handlerMillis);
                  if (running.get()) {
                    context.getSelf().tell(go);
                  }
                  return Behaviors.same();
                }));
    kit.commit();
    try {
      busy.tell(new Go());
      child.expectMessage("started");
      child.expectMessage("stopped");
    } finally {
      running.set(false);
    }
  }

  private ActorRef<Go> spawn(String name, Behavior<Go> behavior) {
    return kit.actors()
        .spawn(Checkpointed.stateless(behavior), name, DispatcherSelector.fromConfig("one-thread"));
  }
}
