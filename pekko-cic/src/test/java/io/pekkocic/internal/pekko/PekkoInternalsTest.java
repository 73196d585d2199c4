package io.pekkocic.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.MailboxSelector;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.UnboundedMailbox;
import org.apache.pekko.japi.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import scala.Option;

/**
 * Pins what the runtime assumes of Pekko's internals, so that an upgrade that breaks it shows here.
 */
public final class PekkoInternalsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final ActorTestKit KIT =
      ActorTestKit.create(
          ConfigFactory.parseString("spy.mailbox-type = \"%s\"".formatted(Spy.class.getName())));

  /** A message, and what could be told of it while it was being sent. */
  private record Seen(Object message, boolean piped, boolean asking) {}

  /** Makes queues that note what is sent. */
  public static final class Spy implements MailboxType {
    public Spy(org.apache.pekko.actor.ActorSystem.Settings settings, Config config) {}

    @Override
    public MessageQueue create(
        Option<org.apache.pekko.actor.ActorRef> owner,
        Option<org.apache.pekko.actor.ActorSystem> system) {
      return new SpyQueue();
    }
  }

  private static final class SpyQueue extends UnboundedMailbox.MessageQueue {
    final CompletableFuture<Seen> first = new CompletableFuture<>();

    @Override
    public void enqueue(org.apache.pekko.actor.ActorRef receiver, Envelope envelope) {
      first.complete(
          new Seen(
              envelope.message(),
              PekkoInternals.isPiped(envelope.message()),
              PekkoInternals.isAsking()));
    }
  }

  private final RuntimeException thrown = new IllegalStateException("on purpose");

  @AfterAll
  static void shutDown() {
    KIT.shutdownTestKit();
  }

  @Test
  void aPlainMessageIsNothingSpecial() {
    Seen seen = firstSentTo(context -> context.getSelf().tell("x"));
    assertThat(seen).isEqualTo(new Seen("x", false, false));
    assertThat(PekkoInternals.unwrap("x")).isEqualTo("x");
    assertThat(PekkoInternals.isTimer("x")).isFalse();
    assertThat(PekkoInternals.isEndOfBackoff("x")).isFalse();
  }

  @Test
  void anAdaptersMessageIsWrappedButNotPiped() {
    Seen seen =
        firstSentTo(context -> context.messageAdapter(Integer.class, String::valueOf).tell(7));
    assertThat(seen.piped()).isFalse();
    assertThat(seen.message()).isNotEqualTo(7);
    assertThat(PekkoInternals.unwrap(seen.message())).isEqualTo(7);
  }

  @Test
  void aFuturesResultIsPiped() {
    Seen seen =
        firstSentTo(
            context ->
                context.pipeToSelf(CompletableFuture.completedFuture(7), (value, failure) -> "x"));
    assertThat(seen.piped()).isTrue();
    assertThat(PekkoInternals.unwrap(seen.message())).isEqualTo(7);
  }

  @Test
  void anAskShowsWhileItsRequestIsSent() {
    Seen seen =
        firstSentTo(
            context ->
                context.ask(
                    String.class,
                    context.getSelf(),
                    PATIENCE,
                    replyTo -> "request",
                    (reply, failure) -> "x"));
    assertThat(seen).isEqualTo(new Seen("request", false, true));
  }

  @Test
  void aTimersMessageShows() {
    Behavior<String> timed =
        Behaviors.withTimers(
            timers -> {
              timers.startSingleTimer("x", Duration.ofMillis(1));
              return Behaviors.empty();
            });
    assertThat(
            PekkoInternals.isTimer(
                firstSentTo(context -> Behavior.start(timed, context)).message()))
        .isTrue();
  }

  @Test
  void aBackoffShowsInItsSupervisorAndEndsWithAMessage() {
    Duration pause = Duration.ofMillis(1);
    Behavior<String> supervised =
        Behaviors.supervise(
                Behaviors.<String>setup(
                    context -> {
                      throw thrown;
                    }))
            .onFailure(
                SupervisorStrategy.restartWithBackoff(pause, pause, 0).withLoggingEnabled(false));

    assertThat(PekkoInternals.isRestarting(PekkoInternals.interceptorOf(start(supervised))))
        .isTrue();
    assertThat(
            PekkoInternals.isEndOfBackoff(
                firstSentTo(context -> Behavior.start(supervised, context)).message()))
        .isTrue();
  }

  @Test
  void aMessageCanBeWrappedForTheReceiversAdapter() {
    TestProbe<String> adapted = KIT.createTestProbe();
    ActorRef<String> actor =
        KIT.spawn(
            Behaviors.setup(
                context -> {
                  context.messageAdapter(Integer.class, number -> "number " + number);
                  return Behaviors.monitor(String.class, adapted.ref(), Behaviors.ignore());
                }));
    actor.unsafeUpcast().tell(PekkoInternals.forAdapter(7));

    adapted.expectMessage(PATIENCE, "number 7");
    assertThat(PekkoInternals.unwrap(PekkoInternals.forAdapter(7))).isEqualTo(7);
  }

  @Test
  void interceptorsComeApartAndGoTogetherAgain() {
    Behavior<String> core = Behaviors.receiveMessage(text -> Behaviors.same());
    Behavior<String> resuming =
        Behaviors.supervise(core)
            .onFailure(IllegalStateException.class, SupervisorStrategy.resume());
    Behavior<String> started =
        start(Behaviors.supervise(resuming).onFailure(SupervisorStrategy.restart()));

    BehaviorInterceptor<String, String> outer = PekkoInternals.interceptorOf(started);
    Behavior<String> beneath = PekkoInternals.beneathInterceptor(started);
    assertThat(PekkoInternals.isRestartSupervisor(outer)).isTrue();
    assertThat(PekkoInternals.isRestarting(outer)).isFalse();
    assertThat(PekkoInternals.isRestartSupervisor(PekkoInternals.interceptorOf(beneath))).isFalse();
    assertThat(PekkoInternals.innermost(started)).isSameAs(core);
    assertThat(PekkoInternals.interceptorOf(core)).isNull();
    Behavior<String> rebuilt = PekkoInternals.intercept(outer, core);
    assertThat(PekkoInternals.interceptorOf(rebuilt)).isSameAs(outer);
    assertThat(PekkoInternals.beneathInterceptor(rebuilt)).isSameAs(core);
  }

  @Test
  void aFailedBehaviorStopsTheActorPastItsSupervisor() {
    Behavior<String> failed = PekkoInternals.failed(thrown);
    ActorRef<String> actor =
        KIT.spawn(
            Behaviors.supervise(Behaviors.<String>receiveMessage(text -> failed))
                .onFailure(SupervisorStrategy.restart()));
    assertThat(PekkoInternals.isTerminated(Adapter.toClassic(actor))).isFalse();
    actor.tell("x");

    KIT.createTestProbe().expectTerminated(actor, PATIENCE);
    assertThat(PekkoInternals.isTerminated(Adapter.toClassic(actor))).isTrue();
    assertThat(PekkoInternals.failureOf(failed)).isSameAs(thrown);
    assertThat(PekkoInternals.failureOf(Behaviors.stopped())).isNull();
  }

  @Test
  void aFailureWhileUnstashingCarriesItsCauseAndABehaviorThatCanBeReplaced() {
    Behavior<String> struck =
        Behaviors.receiveMessage(
            text -> {
              throw thrown;
            });
    Behavior<String> unstashing =
        Behaviors.withStash(1, stash -> stash.stash("x").unstashAll(struck));
    RuntimeException failure =
        inActor(
            context ->
                org.assertj.core.api.Assertions.catchRuntimeException(
                    () -> Behavior.start(unstashing, context)));

    List<Behavior<String>> carried = new ArrayList<>();
    UnaryOperator<Behavior<String>> replace =
        behavior -> {
          carried.add(behavior);
          return Behaviors.ignore();
        };
    RuntimeException redirected =
        PekkoInternals.redirect(PekkoInternals.redirect(failure, replace), replace);
    assertThat(carried).containsExactly(struck, Behaviors.ignore());
    assertThat(PekkoInternals.causeOf(redirected)).isSameAs(thrown);
    assertThat(PekkoInternals.causeOf(PekkoInternals.redirect(thrown, replace))).isSameAs(thrown);
  }

  @Test
  void aChildIsStoppingFromTheCallThatStopsIt() {
    List<String> stopping =
        inActor(
            context -> {
              List<String> names = new ArrayList<>();
              context.spawn(Behaviors.empty(), "stays");
              PekkoInternals.stoppingChildren(context)
                  .forEach(child -> names.add(child.path().name()));
              context.stop(context.spawn(Behaviors.empty(), "goes"));
              PekkoInternals.stoppingChildren(context)
                  .forEach(child -> names.add(child.path().name()));
              return names;
            });
    assertThat(stopping).containsExactly("goes");
  }

  @Test
  void aChildsQueueIsThereAsSoonAsItIsSpawned() {
    MessageQueue queue =
        inActor(
            context ->
                PekkoInternals.queueOf(
                    Adapter.toClassic(
                        context.spawn(
                            Behaviors.empty(), "child", MailboxSelector.fromConfig("spy")))));
    assertThat(queue).isInstanceOf(SpyQueue.class);
  }

  private static Behavior<String> start(Behavior<String> behavior) {
    return inActor(context -> Behavior.start(behavior, context));
  }

  private static Seen firstSentTo(Consumer<ActorContext<String>> sends) {
    SpyQueue queue =
        inActor(
            context -> {
              sends.accept(context);
              return (SpyQueue) PekkoInternals.queueOf(context);
            });
    return await(queue.first);
  }

  private static <R> R inActor(Function<ActorContext<String>, R> code) {
    CompletableFuture<R> result = new CompletableFuture<>();
    KIT.spawn(
        Behaviors.<String>setup(
            context -> {
              result.complete(code.apply(context));
              return Behaviors.ignore();
            }),
        MailboxSelector.fromConfig("spy"));
    return await(result);
  }

  private static <R> R await(CompletableFuture<R> result) {
    return result.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }
}
