package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Member;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.Logs;
import io.pekkocic.acceptance.actor.LongWaits;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.testkit.TestStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What the tests of classic members share: a classic actor system, with top-level actors that a
 * crash creates again. Nothing is checkpointed by the clock, so a test knows where the line is.
 */
abstract class ClassicTest {
  static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("pekkocic.patience", 30));
  private static final String NEIGHBOUR = "neighbour";
  private static final String CONFIG =
      """
      pekko.cic.checkpoint { interval = off, messages = off }
      pekko.cic.commit { interval = 1h, max-lag = off }
      pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
      pekko.log-dead-letters = off
      """
          + LongWaits.CONFIG;

  @RegisterExtension final Logs logs = new Logs();

  private final TestStore store = new TestStore();
  private final Map<String, Props> cast = new LinkedHashMap<>();
  private final Map<String, ActorRef> running = new ConcurrentHashMap<>();
  private final List<Hold> holds = new ArrayList<>();
  private ActorSystem system;

  @AfterEach
  final void clear() throws InterruptedException {
    halt();
    store.close();
    Scripted.STARTS.clear();
    Scripted.HOOKS.clear();
  }

  final ActorSystem system() {
    if (system == null) {
      system =
          ActorSystem.create(
              "test",
              ConfigFactory.load(ConfigFactory.parseString(CONFIG).withFallback(store.config())));
    }
    return system;
  }

  final CheckpointGroup group() {
    return CheckpointGroup.get(Adapter.toTyped(system()));
  }

  final void commit() {
    result(group().commit());
  }

  /** Starts a scripted actor that plays the part of its name. */
  final ActorRef spawn(String name) {
    spawn(name, Scripted.props(name));
    notes(name);
    return actor(name);
  }

  final ActorRef spawn(String name, Props props) {
    cast.put(name, props);
    running.put(name, system().actorOf(props, name));
    return actor(name);
  }

  final ActorRef actor(String name) {
    return running.get(name);
  }

  static void onStart(String part, Consumer<Scripted> start) {
    Scripted.STARTS.put(part, start);
  }

  final void suffer(Mishap mishap, String name) {
    suffer(mishap, name, self -> {});
  }

  /** Commits, has the named actor do more, and undoes that. */
  final <A extends AbstractActor> void suffer(Mishap mishap, String name, Consumer<A> undone) {
    if (mishap == Mishap.NEIGHBOURS_FAILURE && actor(NEIGHBOUR) == null) {
      spawn(NEIGHBOUR);
    }
    ask(actor(name), self -> true);
    commit();
    long rollbacks = group().status().rollbacks();
    switch (mishap) {
      case CRASH -> {
        store.stallWrites();
        run(actor(name), undone);
        crash();
      }
      case OWN_FAILURE -> failOnce(actor(name), undone);
      case NEIGHBOURS_FAILURE -> {
        run(actor(NEIGHBOUR), once(self -> actor(name).tell("to be undone", self.getSelf())));
        run(actor(name), once(undone));
        failOnce(actor(NEIGHBOUR), self -> {});
      }
    }
    if (mishap != Mishap.CRASH) {
      eventually(() -> assertThat(group().status().rollbacks()).isGreaterThan(rollbacks));
    }
    ask(actor(name), self -> true);
  }

  /** Loses all that is not stored, and creates the top-level actors again. */
  final void crash() {
    store.stallWrites();
    try {
      halt();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    store.heal();
    cast.forEach((name, props) -> running.put(name, system().actorOf(props, name)));
  }

  private void halt() throws InterruptedException {
    holds.forEach(Hold::release);
    if (system != null) {
      Groups.of(Adapter.toTyped(system)).halt();
      store.crash();
      system.terminate();
      result(system.getWhenTerminated());
      system = null;
    }
  }

  static <A extends AbstractActor> void failOnce(ActorRef actor, Consumer<A> first) {
    CompletableFuture<Boolean> failed = new CompletableFuture<>();
    tell(
        actor,
        once(
            (A self) -> {
              first.accept(self);
              failed.complete(true);
              throw new IllegalStateException("on purpose");
            }));
    result(failed);
  }

  /** Outside input is delivered again after a rollback, and this makes it do nothing then. */
  static <A> Consumer<A> once(Consumer<A> script) {
    AtomicBoolean done = new AtomicBoolean();
    return self -> {
      if (!done.getAndSet(true)) {
        script.accept(self);
      }
    };
  }

  @SuppressWarnings("unchecked") // The test knows its actors.
  static <A extends AbstractActor> void tell(ActorRef actor, Consumer<A> script) {
    actor.tell(new Run(self -> script.accept((A) self)), ActorRef.noSender());
  }

  final void run(String name, Consumer<Scripted> script) {
    run(actor(name), script);
  }

  static <A extends AbstractActor> void run(ActorRef actor, Consumer<A> script) {
    ask(
        actor,
        (A self) -> {
          script.accept(self);
          return true;
        });
  }

  static <A extends AbstractActor, R> R ask(ActorRef actor, Function<A, R> question) {
    CompletableFuture<R> answer = new CompletableFuture<>();
    tell(actor, (A self) -> answer.complete(question.apply(self)));
    return result(answer);
  }

  final List<String> notes(String name) {
    return notes(actor(name));
  }

  static List<String> notes(ActorRef actor) {
    return ask(actor, (Scripted self) -> List.copyOf(self.notes));
  }

  final void awaitNotes(String name, String... expected) {
    awaitNotes(actor(name), expected);
  }

  /** Waits for these notes, and checks that no more follow from the work so far. */
  final void awaitNotes(ActorRef actor, String... expected) {
    eventually(() -> assertThat(notes(actor)).containsExactly(expected));
    commit();
    assertThat(notes(actor)).containsExactly(expected);
  }

  /** Returns the reference that an actor's state has under this name. */
  final ActorRef ref(String holder, String name) {
    return ask(actor(holder), (Scripted self) -> self.refs.get(name));
  }

  final List<String> children(String name) {
    return ask(
        actor(name),
        self ->
            java.util.stream.StreamSupport.stream(
                    self.getContext().getChildren().spliterator(), false)
                .map(child -> child.path().name())
                .sorted()
                .toList());
  }

  final LongWaits time() {
    return LongWaits.of(Adapter.toTyped(system()));
  }

  /** Stops an actor in a handler, so that mail to it stays in transit. */
  final Hold block(ActorRef actor) {
    Hold hold = new Hold();
    holds.add(hold);
    tell(actor, self -> hold.pass());
    hold.awaitReached();
    return hold;
  }

  /** Runs code in an actor, and waits until that work is stored, whatever the others are doing. */
  final void store(String name, Consumer<Scripted> script) {
    CompletableFuture<Boolean> stored = new CompletableFuture<>();
    run(
        name,
        script.andThen(
            self -> Member.of(self.getContext()).afterCommit(() -> stored.complete(true))));
    result(stored);
  }

  /** Waits for an actor to stop, with an error that has all these parts. */
  final void assertRefused(ActorRef actor, String... parts) {
    awaitStop(actor);
    logs.await(parts);
  }

  @SuppressWarnings("deprecation") // Death watch, its replacement, would need an actor.
  static void awaitStop(ActorRef actor) {
    eventually(() -> assertThat(actor.isTerminated()).isTrue());
  }

  static <R> R result(CompletionStage<R> stage) {
    return stage
        .toCompletableFuture()
        .copy()
        .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join();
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
