package io.pekkocic.testkit.internal.sweep;

import static io.pekkocic.testkit.internal.sweep.Actors.actor;
import static io.pekkocic.testkit.internal.sweep.Actors.addTwiceAndGet;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import io.pekkocic.testkit.CheckpointTestKit;
import io.pekkocic.testkit.CrashReport;
import io.pekkocic.testkit.CrashScenario;
import io.pekkocic.testkit.internal.sweep.Actors.Add;
import io.pekkocic.testkit.internal.sweep.Actors.Adder;
import io.pekkocic.testkit.internal.sweep.Actors.Batcher;
import io.pekkocic.testkit.internal.sweep.Actors.Command;
import io.pekkocic.testkit.internal.sweep.Actors.Get;
import io.pekkocic.testkit.internal.sweep.Actors.Restart;
import io.pekkocic.testkit.internal.sweep.Actors.Sum;
import io.pekkocic.testkit.internal.sweep.Actors.Tick;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sweep passes correct programs, each time, and says what it has left out. */
final class CorrectActorsTest {
  private static final int TIMES = Boolean.getBoolean("pekkocic.long") ? 20 : 1;

  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  private CrashReport sweep(Consumer<CrashScenario> scenario) {
    CrashReport first = kit.assertSurvivesCrashes(scenario);
    for (int i = 1; i < TIMES; i++) {
      assertThat(kit.assertSurvivesCrashes(scenario).messages()).isEqualTo(first.messages());
    }
    return first;
  }

  private void assertCoversAll(int messages, Consumer<CrashScenario> scenario) {
    assertThat(sweep(scenario))
        .hasToString(messages + " messages; skipped: {}; ignored: []; unsaved: []");
  }

  @Test
  void aParentAndItsChild() {
    assertCoversAll(6, addTwiceAndGet(() -> Actors.parentOf(actor(Sum::new))));
  }

  @Test
  void behaviorFunctions() {
    assertCoversAll(3, addTwiceAndGet(() -> Actors.functions(true)));
  }

  @Test
  void aMemberThatStartsItsTimerAfreshAndAnswersAStoredReference() {
    assertCoversAll(
        7,
        run -> {
          ActorRef<Command> batcher = run.spawn(Batcher.create(Restart.IF_NEEDED));
          ActorRef<Command> front =
              run.spawn(
                  Checkpointed.stateless(
                      Behaviors.receiveMessage(
                          (Command command) -> {
                            batcher.tell(command);
                            return Behaviors.same();
                          })));
          front.tell(new Add(3));
          run.timePasses(Duration.ofMinutes(40));
          front.tell(new Add(4));
          run.timePasses(Duration.ofMinutes(40));
          front.tell(new Get(run.probe()));
        });
  }

  /** Its state shows in which order its messages came. */
  static class Diary extends Adder {
    @Saved final List<String> entries = new ArrayList<>();

    Diary(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      entries.add("" + amount);
    }

    @Override
    void tick(String name) {
      entries.add(name);
    }

    @Override
    Object total() {
      return entries;
    }
  }

  private static Behavior<Command> worker(int number, ActorRef<Command> diary) {
    return Checkpointed.actor(
        Behaviors.setup(
            context -> {
              diary.tell(new Tick("started " + number));
              return Behaviors.receiveMessage(
                  command -> {
                    diary.tell(new Add(number));
                    return Behaviors.same();
                  });
            }));
  }

  @Test
  void anonymousChildrenThatRaceForOneMailbox() {
    assertCoversAll(
        11,
        run -> {
          ActorRef<Command> diary = run.spawn(actor(Diary::new), "diary");
          run.spawn(
                  actor(
                      context ->
                          Behaviors.receiveMessage(
                              command -> {
                                for (int number = 1; number <= 3; number++) {
                                  context.spawnAnonymous(worker(number, diary)).tell(command);
                                }
                                return Behaviors.same();
                              })))
              .tell(new Add(0));
          diary.tell(new Get(run.probe()));
        });
  }

  @Test
  void timersOfEveryKind() {
    List<Object> totals = Collections.synchronizedList(new ArrayList<>());
    Behavior<Command> timed =
        actor(
            context ->
                Behaviors.withTimers(
                    timers ->
                        new Diary(context) {
                          @Override
                          void add(int amount) {
                            timers.startTimerWithFixedDelay(
                                new Tick("delay"), Duration.ofSeconds(40));
                            timers.startTimerAtFixedRate(new Tick("rate"), Duration.ofSeconds(30));
                            timers.startSingleTimer(
                                "key", new Tick("single"), Duration.ofSeconds(20));
                            context.scheduleOnce(
                                Duration.ofMillis(1), context.getSelf(), new Tick("once"));
                            context.setReceiveTimeout(Duration.ofSeconds(15), new Tick("idle"));
                          }

                          @Override
                          void answer(ActorRef<String> replyTo) {
                            totals.add(entries.toString());
                            super.answer(replyTo);
                          }
                        }));

    CrashReport report =
        sweep(
            run -> {
              ActorRef<Command> diary = run.spawn(timed);
              diary.tell(new Add(0));
              run.timePasses(Duration.ofSeconds(45));
              diary.tell(new Get(run.probe()));
            });

    assertThat(totals).containsOnly("[once, idle, single, rate, delay]");
    assertThat(report.unsaved()).isEmpty();
  }

  static final class Noisy extends Sum {
    private final Logger log = LoggerFactory.getLogger(Noisy.class);
    private final Map<Integer, Integer> squares = new HashMap<>();
    @Saved private Instant lastChange = Instant.EPOCH;

    Noisy(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      log.trace("Last changed at {}", lastChange);
      lastChange = Instant.now();
      sum += squares.computeIfAbsent(amount, it -> it * it);
    }
  }

  @Test
  void aCacheALoggerAndAClock() {
    CrashReport report = sweep(addTwiceAndGet(() -> actor(Noisy::new)));

    assertThat(report.unsaved())
        .containsExactly("the field Noisy.squares of member \"/user/adder\"");
    assertThat(report.ignored()).containsExactly("Noisy.lastChange");
  }

  @Test
  void anAskIsNotInterrupted() {
    CrashReport report =
        sweep(
            run -> {
              ActorRef<Command> sum = run.spawn(actor(Sum::new), "sum");
              ActorRef<Command> asker =
                  run.spawn(
                      actor(
                          context ->
                              new Diary(context) {
                                @Override
                                void add(int amount) {
                                  context.ask(
                                      String.class,
                                      sum,
                                      Duration.ofMillis(1),
                                      Get::new,
                                      (total, failure) ->
                                          new Tick(failure == null ? total : "failed"));
                                }
                              }));
              sum.tell(new Add(3));
              asker.tell(new Add(0));
              asker.tell(new Get(run.probe()));
            });

    assertThat(report.messages()).isEqualTo(5);
    assertThat(report.skipped())
        .containsOnlyKeys(2, 3)
        .containsValue("an ask or a future would end as interrupted");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 30})
  void aPipedFutureIsAwaited(int millis) {
    CrashReport report =
        sweep(
            addTwiceAndGet(
                () ->
                    actor(
                        context ->
                            new Diary(context) {
                              @Override
                              void add(int amount) {
                                context.pipeToSelf(
                                    new CompletableFuture<Integer>()
                                        .completeOnTimeout(amount, millis, TimeUnit.MILLISECONDS),
                                    (value, failure) -> new Tick("got " + value));
                              }
                            })));

    assertThat(report.messages()).isEqualTo(5);
    assertThat(report.skipped()).containsOnlyKeys(1, 3);
  }

  @Test
  void inputThatPassesThroughAPlainActorIsNotLost() {
    CrashReport report =
        sweep(
            run -> {
              ActorRef<Command> sum = run.spawn(actor(Sum::new), "sum");
              ActorRef<Command> plain =
                  run.spawn(
                      Behaviors.receiveMessage(
                          (Command command) -> {
                            sum.tell(command);
                            return Behaviors.same();
                          }));
              run.spawn(Actors.relay(plain)).tell(new Add(3));
              sum.tell(new Get(run.probe()));
            });

    assertThat(report.skipped()).containsExactly(Map.entry(1, CleanRun.LOSES_INPUT));
  }

  @Test
  void aPoolWhoseRouteesCountTheirWork() {
    CrashReport report =
        sweep(
            run -> {
              ActorRef<Command> pool = run.spawn(Routers.pool(2, actor(Sum::new)), "pool");
              ActorRef<Command> front = run.spawn(Actors.relay(pool), "front");
              front.tell(new Add(3));
              front.tell(new Add(4));
              front.tell(new Get(run.probe()));
            });

    assertThat(report.messages()).isEqualTo(6);
    assertThat(report.skipped()).containsValue("a router would choose other routees");
  }

  @Test
  void heldRepliesAndAFailureThatIsSupervised() {
    Behavior<Command> fragile =
        Checkpointed.actor(
            Integer.class,
            me ->
                Behaviors.setup(
                    context ->
                        new Adder(context) {
                          private int sum = me.restored().orElse(0);

                          {
                            me.saves(() -> sum);
                          }

                          @Override
                          void add(int amount) {
                            sum += amount;
                            if (amount == 4) {
                              throw new IllegalArgumentException("expected by the test");
                            }
                          }

                          @Override
                          Object total() {
                            return sum;
                          }

                          @Override
                          void answer(ActorRef<String> replyTo) {
                            me.tellAfterCommit(replyTo, "" + sum);
                          }
                        }));
    kit.configure("pekko.cic.recovery.max-attempts = 2");

    CrashReport report =
        sweep(
            addTwiceAndGet(
                () ->
                    Behaviors.supervise(fragile)
                        .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false))));

    assertThat(report.messages()).isEqualTo(4);
    assertThat(report.unsaved()).isEmpty();
  }

  private static Behavior<Command> oneShot(ActorRef<Command> diary) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            command -> {
              diary.tell(command);
              return Behaviors.stopped();
            }));
  }

  @Test
  void membersThatStop() {
    CrashReport report =
        sweep(
            run -> {
              ActorRef<Command> diary =
                  run.spawn(
                      actor(
                          context ->
                              new Diary(context) {
                                @Override
                                void add(int amount) {
                                  ActorRef<Command> child =
                                      context.spawnAnonymous(oneShot(context.getSelf()));
                                  context.watchWith(child, new Tick("ended"));
                                  child.tell(new Tick("child"));
                                }
                              }));
              ActorRef<Command> once = run.spawn(oneShot(diary));
              diary.tell(new Add(0));
              once.tell(new Tick("first"));
              once.tell(new Tick("second"));
              diary.tell(new Get(run.probe()));
            });

    assertThat(report.messages()).isEqualTo(7);
    assertThat(report.skipped())
        .containsValue("the scenario would spawn a member again that has stopped")
        .doesNotContainKeys(1, 4);
  }

  @Test
  void aChildThatFailsAsItsParentExpects() {
    CrashReport report =
        sweep(
            addTwiceAndGet(
                () ->
                    actor(
                        context ->
                            new Diary(context) {
                              @Override
                              void add(int amount) {
                                ActorRef<Command> child = context.spawnAnonymous(failing());
                                context.watchWith(child, new Tick("failed"));
                                child.tell(new Add(amount));
                              }
                            })));

    assertThat(report.messages()).isEqualTo(7);
    assertThat(report.skipped()).containsOnlyKeys(2, 5);
  }

  private static Behavior<Command> failing() {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            command -> {
              throw new IllegalStateException("expected by the test");
            }));
  }

  @Test
  void aCoarseClockThatMovesOnlyAfterTheFirstRuns() {
    AtomicInteger starts = new AtomicInteger();

    CrashReport report =
        kit.assertSurvivesCrashes(
            addTwiceAndGet(
                () ->
                    actor(
                        context ->
                            new Sum(context) {
                              private final int clock = starts.getAndIncrement() / 2;

                              @Override
                              Object total() {
                                return sum + " at " + clock;
                              }
                            })));

    assertThat(report.ignored()).containsExactly("the String that client gets");
  }
}
