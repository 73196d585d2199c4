package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.GroupStatus;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Self;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What tests of live members share. Nothing is checkpointed or stored by the clock, so a test knows
 * where the line is.
 */
abstract class LiveTest {
  static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("pekkocic.patience", 30));
  static final String RESTARTS = "io.pekkocic.acceptance.Supervision#restarts";
  static final String SIDES = "io.pekkocic.acceptance.Supervision#sides";
  static final Props ONE_THREAD = DispatcherSelector.fromConfig("one-thread");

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

          one-thread { executor = thread-pool-executor, thread-pool-executor.fixed-pool-size = 1 }
          """);

  private final List<Hold> holds = new ArrayList<>();

  @AfterEach
  final void releaseHolds() {
    holds.forEach(Hold::release);
  }

  final Hold hold() {
    Hold hold = new Hold();
    holds.add(hold);
    return hold;
  }

  /**
   * Keeps the actors on {@link #ONE_THREAD} from running, so that mail to them stays in transit.
   */
  final Hold occupyOneThread() {
    Hold hold = hold();
    kit.actors()
        .system()
        .dispatchers()
        .lookup(DispatcherSelector.fromConfig("one-thread"))
        .execute(hold::pass);
    hold.awaitReached();
    return hold;
  }

  /** Stops a member in the middle of a handler. */
  final Hold block(ActorRef<Command> member) {
    Hold hold = hold();
    tell(member, self -> hold.pass());
    hold.awaitReached();
    return hold;
  }

  final ActorRef<Command> spawn(String id) {
    return spawn(Notebook.named(id));
  }

  final ActorRef<Command> spawn(Notebook notebook) {
    // Started first, because a shutdown commits only the groups that exist by then.
    kit.group();
    return kit.spawn(notebook.behavior());
  }

  /** Spawns a member on {@link #ONE_THREAD}, and leaves it idle, with its start stored. */
  final ActorRef<Command> spawnOnOneThread(Notebook notebook) {
    ActorRef<Command> member = kit.actors().spawn(notebook.behavior(), ONE_THREAD);
    notes(member);
    kit.commit();
    return member;
  }

  final void awaitStop(ActorRef<?> actor) {
    kit.probe(Object.class).expectTerminated(actor, PATIENCE);
  }

  /** Returns a probe for the events of this type from now on. */
  final <E> TestProbe<E> subscribe(Class<E> type) {
    TestProbe<E> probe = kit.probe(type);
    kit.actors()
        .system()
        .classicSystem()
        .getEventStream()
        .subscribe(Adapter.toClassic(probe.ref()), type);
    return probe;
  }

  final GroupStatus status() {
    return kit.group().status();
  }

  final List<SetAsideMessage> setAside() {
    return result(kit.group().setAside());
  }

  /** Waits until just one message is set aside, and returns it. */
  final SetAsideMessage awaitSetAside() {
    eventually(() -> assertThat(setAside()).hasSize(1));
    return setAside().get(0);
  }

  final long replayed() {
    return status().lastRecovery().orElseThrow().replayedMessages();
  }

  static void tell(ActorRef<Command> member, Consumer<Self> script) {
    member.tell(
        new Run(
            self -> {
              script.accept(self);
              return Behaviors.same();
            }));
  }

  /** Runs code in the member and waits for it. Like all input, it runs again after a rollback. */
  static <R> R ask(ActorRef<Command> member, Function<Self, R> question) {
    CompletableFuture<R> answer = new CompletableFuture<>();
    tell(member, self -> answer.complete(question.apply(self)));
    return result(answer);
  }

  static void run(ActorRef<Command> member, Consumer<Self> script) {
    ask(
        member,
        self -> {
          script.accept(self);
          return true;
        });
  }

  /** Runs code in the member, but not again after a rollback. */
  static void runOnce(ActorRef<Command> member, Consumer<Self> script) {
    AtomicBoolean done = new AtomicBoolean();
    run(
        member,
        self -> {
          if (!done.getAndSet(true)) {
            script.accept(self);
          }
        });
  }

  /** Returns a message that spoils its receiver's state and throws, the first so many times. */
  static Run failing(int times) {
    AtomicInteger left = new AtomicInteger(times);
    return new Run(
        self -> {
          if (left.getAndDecrement() > 0) {
            self.note("spoilt");
            throw new IllegalStateException("on purpose");
          }
          return Behaviors.same();
        });
  }

  /** Makes the member fail, and waits until it has caught up again. */
  static void failOnce(ActorRef<Command> member) {
    member.tell(failing(1));
    notes(member);
  }

  static void note(ActorRef<Command> member, String... texts) {
    Stream.of(texts).map(Note::new).forEach(member::tell);
  }

  static void send(ActorRef<Command> from, ActorRef<Command> to, String... texts) {
    run(from, self -> note(to, texts));
  }

  static List<String> notes(ActorRef<Command> member) {
    return ask(member, self -> List.copyOf(self.state().notes));
  }

  static void awaitNotes(ActorRef<Command> member, String... expected) {
    eventually(() -> assertThat(notes(member)).containsExactly(expected));
  }

  static String[] numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toArray(String[]::new);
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
