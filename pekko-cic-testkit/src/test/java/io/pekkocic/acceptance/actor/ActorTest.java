package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Member;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.Logs;
import io.pekkocic.acceptance.actor.Scripted.Run;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What the tests of {@code Checkpointed.actor} share: top-level actors by name, which a crash
 * spawns again. Nothing is checkpointed by the clock, so a test knows where the line is.
 */
abstract class ActorTest {
  static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("pekkocic.patience", 30));
  private static final String NEIGHBOUR = "neighbour";

  @RegisterExtension
  @Order(1)
  final Logs logs = new Logs();

  @RegisterExtension
  @Order(2)
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.cic.checkpoint { interval = off, messages = off }
          pekko.cic.commit { interval = 1h, max-lag = off }
          """
              + LongWaits.CONFIG);

  private final Map<String, Supplier<Behavior<Object>>> cast = new LinkedHashMap<>();
  private final Map<String, ActorRef<Object>> running = new ConcurrentHashMap<>();
  private final List<Hold> holds = new ArrayList<>();

  @AfterEach
  final void clear() {
    holds.forEach(Hold::release);
    Scripted.STARTS.clear();
  }

  /** Spawns a scripted actor that plays the part of its name, under a supervisor that restarts. */
  final ActorRef<Object> spawn(String name) {
    ActorRef<Object> actor =
        spawn(
            name,
            () ->
                Behaviors.supervise(Scripted.create(name)).onFailure(SupervisorStrategy.restart()));
    notes(actor);
    return actor;
  }

  final ActorRef<Object> spawn(String name, Supplier<Behavior<Object>> behavior) {
    kit.group();
    cast.put(name, behavior);
    running.put(name, kit.spawn(behavior.get(), name));
    return actor(name);
  }

  final ActorRef<Object> actor(String name) {
    return running.get(name);
  }

  static void onStart(String part, Consumer<Scripted> start) {
    Scripted.STARTS.put(part, start);
  }

  /** Commits, and sends the named actor back to that line. */
  final void suffer(Mishap mishap, String name) {
    suffer(mishap, name, self -> {});
  }

  /** Commits, has the named actor do more, and undoes that. */
  final void suffer(Mishap mishap, String name, Consumer<Scripted> undone) {
    if (mishap == Mishap.NEIGHBOURS_FAILURE && actor(NEIGHBOUR) == null) {
      spawn(NEIGHBOUR);
    }
    kit.commit();
    long rollbacks = kit.group().status().rollbacks();
    switch (mishap) {
      case CRASH -> {
        kit.store().stallWrites();
        run(name, undone);
        crash();
      }
      case OWN_FAILURE -> failOnce(actor(name), undone);
      case NEIGHBOURS_FAILURE -> dependOnFailingNeighbour(name, undone);
    }
    if (mishap != Mishap.CRASH) {
      eventually(() -> assertThat(kit.group().status().rollbacks()).isGreaterThan(rollbacks));
    }
    notes(name);
  }

  /** The neighbour sends and fails in one handler, so that no checkpoint can come between. */
  private void dependOnFailingNeighbour(String name, Consumer<Scripted> undone) {
    Hold sent = new Hold();
    holds.add(sent);
    Consumer<Scripted> sendAndFail =
        once(
            self -> {
              actor(name).tell("to be undone");
              sent.pass();
              throw new IllegalStateException("on purpose");
            });
    actor(NEIGHBOUR)
        .tell(
            new Run(
                self -> {
                  sendAndFail.accept(self);
                  return Behaviors.same();
                }));
    sent.awaitReached();
    run(name, once(undone));
    sent.release();
    notes(NEIGHBOUR);
  }

  /** Loses all that is not stored, and spawns the top-level actors again. */
  final void crash() {
    holds.forEach(Hold::release);
    kit.crash();
    kit.store().heal();
    running.clear();
    cast.forEach((name, behavior) -> running.put(name, kit.spawn(behavior.get(), name)));
  }

  static void failOnce(ActorRef<Object> actor, Consumer<Scripted> first) {
    run(
        actor,
        once(
            self -> {
              first.accept(self);
              throw new IllegalStateException("on purpose");
            }));
  }

  /** Outside input is delivered again after a rollback, and this makes it do nothing then. */
  static Consumer<Scripted> once(Consumer<Scripted> script) {
    AtomicBoolean done = new AtomicBoolean();
    return self -> {
      if (!done.getAndSet(true)) {
        script.accept(self);
      }
    };
  }

  final void run(String name, Consumer<Scripted> script) {
    run(actor(name), script);
  }

  static void run(ActorRef<Object> actor, Consumer<Scripted> script) {
    ask(
        actor,
        self -> {
          script.accept(self);
          return true;
        });
  }

  final <R> R ask(String name, Function<Scripted, R> question) {
    return ask(actor(name), question);
  }

  static <R> R ask(ActorRef<Object> actor, Function<Scripted, R> question) {
    CompletableFuture<R> answer = new CompletableFuture<>();
    actor.tell(
        new Run(
            self -> {
              try {
                answer.complete(question.apply(self));
              } catch (AssertionError e) {
                answer.completeExceptionally(e);
              }
              return Behaviors.same();
            }));
    return answer.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  /** Runs code that gets the actor refused, and waits for an error that has all these parts. */
  final void assertRefused(String name, Consumer<Scripted> script, String... parts) {
    actor(name)
        .tell(
            new Run(
                self -> {
                  script.accept(self);
                  return Behaviors.same();
                }));
    assertRefused(name, parts);
  }

  final void assertRefused(String name, String... parts) {
    kit.probe(Object.class).expectTerminated(actor(name), PATIENCE);
    logs.await(parts);
  }

  final List<String> notes(String name) {
    return notes(actor(name));
  }

  static List<String> notes(ActorRef<Object> actor) {
    return ask(actor, self -> List.copyOf(self.notes));
  }

  /** Waits for these notes, and checks that no more follow from the work so far. */
  final void awaitNotes(String name, String... expected) {
    awaitNotes(actor(name), expected);
  }

  final void awaitNotes(ActorRef<Object> actor, String... expected) {
    eventually(() -> assertThat(notes(actor)).containsExactly(expected));
    kit.commit();
    assertThat(notes(actor)).containsExactly(expected);
  }

  /** Returns the reference that an actor's state has under this name. */
  final ActorRef<Object> ref(String holder, String name) {
    return ask(holder, self -> self.refs.get(name));
  }

  final LongWaits time() {
    return LongWaits.of(kit.actors().system());
  }

  /** Stops an actor in a handler, so that mail to it stays in transit. */
  final Hold block(ActorRef<Object> actor) {
    Hold hold = blockNext(actor);
    hold.awaitReached();
    return hold;
  }

  final Hold blockNext(ActorRef<Object> actor) {
    Hold hold = new Hold();
    holds.add(hold);
    actor.tell(
        new Run(
            self -> {
              hold.pass();
              return Behaviors.same();
            }));
    return hold;
  }

  /** Runs code in an actor, and waits until that work is stored, whatever the others are doing. */
  final void store(String name, Consumer<Scripted> script) {
    CompletableFuture<Done> stored = new CompletableFuture<>();
    run(
        name,
        script.andThen(
            self -> Member.of(self.context).afterCommit(() -> stored.complete(Done.done()))));
    stored.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  /** As {@link #crash}, but a blocked actor stores nothing when it is let go. */
  final void crashNow() {
    kit.store().stallWrites();
    crash();
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .untilAsserted(assertion);
  }
}
