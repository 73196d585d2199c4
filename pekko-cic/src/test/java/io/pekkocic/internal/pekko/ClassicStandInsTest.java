package io.pekkocic.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.AbstractActorWithStash;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ActorSystemImpl;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.Scheduler;
import org.apache.pekko.dispatch.Envelope;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import scala.PartialFunction;
import scala.runtime.BoxedUnit;

/** Pins what the stand-ins for classic actors rely on in Pekko. */
final class ClassicStandInsTest {
  private final ActorSystem system = ActorSystem.create("test");
  private final List<String> seen = new ArrayList<>();

  private record Script(Consumer<ActorContext> code, CompletableFuture<Boolean> done) {}

  private static final class Runner extends AbstractActor {
    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(
              Script.class,
              script -> {
                try {
                  script.code().accept(getContext());
                  script.done().complete(true);
                } catch (RuntimeException | AssertionError e) {
                  script.done().completeExceptionally(e);
                }
              })
          .build();
    }
  }

  private final class Spy extends ClassicContextStandIn {
    Spy(ActorContext real, ActorSystem system) {
      super(real, system);
    }

    @Override
    protected ActorRef onSpawn(Props props, String name) {
      seen.add("spawn " + name);
      return self();
    }

    @Override
    protected void onStopChild(ActorRef child) {
      seen.add("stop " + child.path().name());
    }

    @Override
    protected boolean onStopSelf() {
      return seen.add("stop self");
    }

    @Override
    protected void onWatch(ActorRef other, Object message) {
      seen.add("watch " + other.path().name() + " " + message);
    }

    @Override
    protected void onUnwatch(ActorRef other) {
      seen.add("unwatch " + other.path().name());
    }

    @Override
    protected void onReceiveTimeout(Duration timeout) {
      seen.add("timeout " + timeout);
    }

    @Override
    protected boolean showsChildren() {
      return true;
    }

    @Override
    public void become(PartialFunction<Object, BoxedUnit> behavior, boolean discardOld) {
      seen.add("become " + discardOld);
    }

    @Override
    public void unbecome() {
      seen.add("unbecome");
    }
  }

  @AfterEach
  void stop() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }

  private ActorRef runner() {
    return system.actorOf(Props.create(Runner.class, Runner::new));
  }

  private static void run(ActorRef actor, Consumer<ActorContext> code) {
    Script script = new Script(code, new CompletableFuture<>());
    actor.tell(script, ActorRef.noSender());
    script.done().orTimeout(30, TimeUnit.SECONDS).join();
  }

  @Test
  void theContextSeesEachCallOnceEvenOfFinalMethods() {
    run(
        runner(),
        real -> {
          ActorRef child = real.actorOf(Props.empty(), "child");
          Spy context = new Spy(real, system);
          context.actorOf(Props.empty(), "other");
          context.watch(child);
          context.unwatch(child);
          context.watchWith(child, "gone");
          context.setReceiveTimeout(Duration.ofHours(1));
          context.cancelReceiveTimeout();
          context.become(AbstractActor.emptyBehavior());
          assertThat(context.getChildren()).containsExactly(child);
          assertThat(context.findChild("child")).contains(child);
          context.stop(child);
        });

    assertThat(seen)
        .containsExactly(
            "spawn other",
            "watch child null",
            "unwatch child",
            "watch child gone",
            "timeout PT1H",
            "timeout null",
            "become true",
            "stop child");
  }

  @Test
  void aStopOfItselfCanBeTakenBackFromAmongOtherOrders() {
    ActorRef actor = runner();
    run(
        actor,
        real -> {
          Spy context = new Spy(real, system);
          context.stop(actor);
          real.actorOf(Props.empty());
          context.stop(actor);
          context.withdrawStop();
        });

    run(actor, real -> seen.add("alive"));

    assertThat(seen).containsExactly("stop self", "stop self", "alive");
  }

  @Test
  void aStashWorksOnTheStandInAlone() {
    run(
        runner(),
        real -> {
          Spy context = new Spy(real, system);
          AbstractActorWithStash actor =
              ClassicInternals.construct(
                  context,
                  () ->
                      new AbstractActorWithStash() {
                        @Override
                        public Receive createReceive() {
                          return emptyBehavior();
                        }
                      });
          Envelope first = Envelope.apply("first", real.self(), system);
          Envelope second = Envelope.apply("second", real.parent(), system);
          context.setCurrent(second);
          actor.stash();
          ClassicInternals.refillStash(actor, List.of(first));

          assertThat(actor.getSender()).isEqualTo(real.parent());
          assertThat(ClassicInternals.stashOf(actor)).containsExactly(first, second);
          actor.unstashAll();
          assertThat(context.unstashed()).containsExactly(first, second);
        });
  }

  @Test
  void timersThatAConstructorStartsAreTakenOver() {
    Map<Object, SchedulerStandIn.Timing> timings = new LinkedHashMap<>();
    Scheduler scheduler =
        new SchedulerStandIn(system.scheduler()) {
          @Override
          protected Cancellable onSchedule(
              Timing timing, ActorRef receiver, Object message, ActorRef sender) {
            timings.put(ClassicTimersStandIn.keyOf(message), timing);
            return Cancellable.alreadyCancelled();
          }
        };

    run(
        runner(),
        real -> {
          Spy context = new Spy(real, SystemStandIn.of(system, scheduler));
          AbstractActorWithTimers actor =
              ClassicInternals.construct(
                  context,
                  () ->
                      new AbstractActorWithTimers() {
                        {
                          getTimers()
                              .startTimerAtFixedRate(
                                  "early", "tick", Duration.ofHours(1), Duration.ofHours(2));
                        }

                        @Override
                        public Receive createReceive() {
                          return emptyBehavior();
                        }
                      });
          new ClassicTimersStandIn(real) {
            @Override
            protected void start(Object key, Object message, SchedulerStandIn.Timing timing) {
              seen.add(
                  "%s %s %s %s %s"
                      .formatted(key, message, timing.first(), timing.repeat(), timing.interval()));
            }
          }.replaceIn(actor, timings);
          actor.getTimers().startSingleTimer("late", "tock", Duration.ofHours(3));
        });

    assertThat(seen)
        .containsExactly("early tick PT1H AT_FIXED_RATE PT2H", "late tock PT3H NEVER PT3H");
  }

  /** A new field that changes would go stale in the stand-in, and needs a method that delegates. */
  @Test
  void aSystemHasOnlyTheseFieldsThatChange() {
    assertThat(
            Stream.of(ActorSystemImpl.class.getDeclaredFields())
                .filter(field -> !Modifier.isFinal(field.getModifiers()))
                .map(Field::getName)
                // Scala 2 and Scala 3 each have their own form of a lazy val.
                .filter(name -> !name.equals("bitmap$0"))
                .map(name -> name.replace("$lzy1", "")))
        .containsExactlyInAnyOrder(
            "_start", "_initialized", "logDeadLetterListener", "terminating", "aborting");
  }

  @Test
  void topLevelActorsHaveTheirMailboxesAfterTheWait() {
    List<ActorRef> actors = Stream.generate(this::runner).limit(200).toList();

    new TopLevelActors(system).awaitStarted();

    assertThat(actors).allSatisfy(actor -> assertThat(RunningActors.queueOf(actor)).isNotNull());
  }
}
