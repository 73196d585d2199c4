package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.actor.Scripted.Stop;
import io.pekkocic.testkit.TestStore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.testkit.CallingThreadDispatcher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A whole application under {@code Checkpointed.actor}, from its guardian down. */
final class GuardianTest {
  private final TestStore store = new TestStore();
  private final Map<String, ActorRef<Object>> actors = new ConcurrentHashMap<>();

  @AfterEach
  void close() {
    store.close();
    Scripted.STARTS.clear();
  }

  private ActorSystem<Object> start(Behavior<Object> guardian) {
    actors.clear();
    String mailbox = "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox";
    return ActorSystem.create(
        guardian,
        "app",
        ConfigFactory.load(ConfigFactory.parseString(mailbox).withFallback(store.config())));
  }

  private ActorRef<Object> actor(String name) {
    ActorTest.eventually(() -> assertThat(actors).containsKey(name));
    return actors.get(name);
  }

  private static void stop(ActorSystem<Object> system) {
    system.tell(new Stop());
    system.getWhenTerminated().toCompletableFuture().orTimeout(60, TimeUnit.SECONDS).join();
  }

  private Behavior<Object> guardian() {
    return Behaviors.setup(
        context -> {
          Stream.of("watcher", "worker")
              .forEach(name -> actors.put(name, context.spawn(Scripted.create(name), name)));
          return Behaviors.receiveMessage(stop -> Behaviors.stopped());
        });
  }

  @Test
  void aGuardianWithNoStateThatStopsItselfLeavesItsChildrensState() {
    ActorSystem<Object> system = start(Checkpointed.actor(guardian()));
    ActorTest.run(actor("worker"), self -> self.notes.add("work"));
    stop(system);

    system = start(Checkpointed.actor(guardian()));

    assertThat(ActorTest.notes(actor("worker"))).containsExactly("work");
    stop(system);
  }

  /** Stops on the guardian's thread after the others, and so holds it in the midst of its stop. */
  private Behavior<Object> guardianThatPauses(Hold hold) {
    Behavior<Object> last =
        Behaviors.receiveSignal(
            (context, signal) -> {
              hold.pass();
              return Behaviors.same();
            });
    return Behaviors.setup(
        context -> {
          context.spawn(last, "zzz", DispatcherSelector.fromConfig(CallingThreadDispatcher.Id()));
          return guardian();
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theEndOfTheSystemIsNotTheEndOfAWatchedMember(boolean midStop) {
    Hold stopping = new Hold();
    ActorSystem<Object> system = start(midStop ? guardianThatPauses(stopping) : guardian());
    ActorRef<Object> worker = actor("worker");
    // The watcher outlives the worker, because its parent is busy when it is told to stop.
    ActorRef<Object> child =
        ActorTest.ask(
            actor("watcher"), self -> self.context.spawn(Scripted.create("child"), "child"));
    ActorTest.run(child, self -> self.context.watchWith(worker, "worker ended"));
    Hold busy = new Hold();
    actor("watcher")
        .tell(
            new Scripted.Run(
                self -> {
                  self.refs.put("child", child);
                  busy.pass();
                  return self;
                }));
    busy.awaitReached();
    TestProbe<Object> probe = TestProbe.create(system);
    system.tell(new Stop());
    probe.expectTerminated(worker, ActorTest.PATIENCE);
    List<String> heard = ActorTest.notes(child);
    stopping.release();
    busy.release();
    stop(system);

    system = start(guardian());

    assertThat(heard).isEmpty();
    assertThat(
            ActorTest.notes(
                ActorTest.<ActorRef<Object>>ask(actor("watcher"), self -> self.refs.get("child"))))
        .isEmpty();
    stop(system);
  }
}
