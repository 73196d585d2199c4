package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.Saved;
import io.pekkocic.acceptance.Logs;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Dispatchers get numbered jobs to a ledger by every means that a context offers, while all actors
 * throw at random and the process crashes. Each job must arrive once, and each wait end once.
 */
final class ChaosTest {
  private static final int DISPATCHERS = 3;
  private static final int JOBS = 70;
  private static final int CRASHES = 3;
  private static final int FAIL_ONE_IN = 40;
  private static final Duration SOON = Duration.ofMillis(1);
  private static final ServiceKey<Object> RELAYS = ServiceKey.create(Object.class, "relays");

  private static volatile Random dice = new Random(0);
  private static volatile boolean supervisedInside;

  @RegisterExtension final Logs logs = new Logs();

  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.scheduler.tick-duration = 1ms
          pekko.cic.checkpoint { interval = 5ms, messages = 4 }
          pekko.cic.commit.interval = 5ms
          pekko.cic.recovery.max-attempts = 1000
          """);

  record Job(int number) {}

  record Asked(int number, ActorRef<Object> replyTo) {}

  record Report(ActorRef<Object> replyTo) {}

  record Finished(int stillOpen, int children) {}

  enum Own {
    NEXT,
    WAIT_ENDED
  }

  static LongStream seeds() {
    long first = Long.getLong("pekkocic.seed", 0);
    return LongStream.range(
        first,
        first + Long.getLong("pekkocic.seeds", Boolean.getBoolean("pekkocic.long") ? 300 : 4));
  }

  private static void mayFail() {
    if (dice.nextInt(FAIL_ONE_IN) == 0) {
      throw new IllegalStateException("on purpose");
    }
  }

  private static Behavior<Object> member(Behavior<Object> behavior) {
    SupervisorStrategy restart = SupervisorStrategy.restart().withLoggingEnabled(false);
    return supervisedInside
        ? Checkpointed.actor(Behaviors.supervise(behavior).onFailure(restart))
        : Behaviors.supervise(Checkpointed.actor(behavior)).onFailure(restart);
  }

  private static final class Ledger extends AbstractBehavior<Object> {
    @Saved private final List<Integer> arrived = new ArrayList<>();

    Ledger(ActorContext<Object> context) {
      super(context);
    }

    @Override
    public Receive<Object> createReceive() {
      return newReceiveBuilder()
          .onMessage(Job.class, job -> note(job.number()))
          .onMessage(
              Asked.class,
              asked -> {
                asked.replyTo().tell(Done.done());
                return note(asked.number());
              })
          .onMessage(
              Report.class,
              report -> {
                Member.of(getContext()).tellAfterCommit(report.replyTo(), List.copyOf(arrived));
                return this;
              })
          .build();
    }

    private Behavior<Object> note(int job) {
      arrived.add(job);
      mayFail();
      return this;
    }
  }

  private static Behavior<Object> relay(ActorRef<Object> ledger) {
    return member(
        Behaviors.setup(
            context -> {
              context
                  .getSystem()
                  .receptionist()
                  .tell(Receptionist.register(RELAYS, context.getSelf()));
              return Behaviors.receiveMessage(
                  job -> {
                    ledger.tell(job);
                    mayFail();
                    return Behaviors.same();
                  });
            }));
  }

  private static Behavior<Object> courier(int job, ActorRef<Object> ledger) {
    return member(
        Behaviors.withTimers(
            timers -> {
              timers.startSingleTimer(Own.NEXT, SOON);
              return Behaviors.receiveMessage(
                  next -> {
                    ledger.tell(new Job(job));
                    mayFail();
                    return Behaviors.stopped();
                  });
            }));
  }

  private static final class Dispatcher extends AbstractBehavior<Object> {
    private final TimerScheduler<Object> timers;
    private final StashBuffer<Object> stash;
    private final ActorRef<Object> ledger;
    private final ActorRef<Object> router;
    private final ActorRef<Object> deputy;
    private final int last;
    @Saved private int next;
    @Saved private int open;

    Dispatcher(
        ActorContext<Object> context,
        TimerScheduler<Object> timers,
        StashBuffer<Object> stash,
        int first,
        ActorRef<Object> ledger,
        ActorRef<Object> router) {
      super(context);
      this.timers = timers;
      this.stash = stash;
      this.ledger = ledger;
      this.router = router;
      deputy = context.spawn(deputy(ledger), "deputy");
      next = first + 1;
      last = first + JOBS;
      ledger.tell(new Job(first));
      timers.startSingleTimer(Own.NEXT, SOON);
    }

    @Override
    public Receive<Object> createReceive() {
      return newReceiveBuilder()
          .onMessageEquals(Own.NEXT, () -> risking(this::dispatch))
          .onMessageEquals(Own.WAIT_ENDED, () -> risking(() -> open--))
          .onMessage(Job.class, job -> risking(() -> ledger.tell(job)))
          .onMessage(
              Report.class,
              report -> {
                report
                    .replyTo()
                    .tell(new Finished(last - next + open, getContext().getChildren().size()));
                return this;
              })
          .build();
    }

    private Behavior<Object> risking(Runnable work) {
      work.run();
      mayFail();
      return next == last && stash.nonEmpty() ? stash.unstashAll(this) : this;
    }

    private void dispatch() {
      ActorContext<Object> context = getContext();
      int job = next++;
      switch (job % 9) {
        case 0 -> timers.startSingleTimer(new Job(job), SOON.multipliedBy(5));
        case 1 -> context.scheduleOnce(SOON.multipliedBy(5), ledger, new Job(job));
        case 2 -> router.tell(new Job(job));
        case 3 -> Member.of(context).tellAfterCommit(ledger, new Job(job));
        case 4 -> stash.stash(new Job(job));
        case 5 -> deputy.tell(new Job(job));
        case 6 -> {
          open++;
          context.watchWith(context.spawnAnonymous(courier(job, ledger)), Own.WAIT_ENDED);
        }
        case 7 -> {
          open++;
          context.ask(
              Object.class,
              ledger,
              Duration.ofMinutes(1),
              replyTo -> new Asked(job, replyTo),
              (done, failure) -> Own.WAIT_ENDED);
        }
        default -> {
          var future =
              new CompletableFuture<Done>()
                  .completeOnTimeout(Done.done(), 5, TimeUnit.MILLISECONDS);
          context.pipeToSelf(future, (done, failure) -> new Job(job));
        }
      }
      if (next < last) {
        timers.startSingleTimer(Own.NEXT, SOON);
      }
    }
  }

  private static Behavior<Object> deputy(ActorRef<Object> ledger) {
    return member(
        Behaviors.receiveMessage(
            job -> {
              ledger.tell(job);
              mayFail();
              return Behaviors.same();
            }));
  }

  private record Cast(ActorRef<Object> ledger, List<ActorRef<Object>> dispatchers) {}

  private Cast start() {
    ActorRef<Object> ledger = kit.spawn(member(Behaviors.setup(Ledger::new)), "ledger");
    kit.spawn(relay(ledger), "relay-1");
    kit.spawn(relay(ledger), "relay-2");
    TestProbe<Receptionist.Listing> listings = kit.probe(Receptionist.Listing.class);
    kit.actors().system().receptionist().tell(Receptionist.subscribe(RELAYS, listings.ref()));
    while (listings.receiveMessage(ActorTest.PATIENCE).getServiceInstances(RELAYS).isEmpty()) {
      // As in plain Pekko, a group router drops what it gets before the first routee has
      // registered.
    }
    ActorRef<Object> router = kit.spawn(Routers.group(RELAYS), "router");
    List<ActorRef<Object>> dispatchers = new ArrayList<>();
    for (int i = 0; i < DISPATCHERS; i++) {
      int first = i * JOBS;
      Behavior<Object> dispatcher =
          Behaviors.setup(
              context ->
                  Behaviors.withTimers(
                      timers ->
                          Behaviors.withStash(
                              JOBS,
                              stash ->
                                  new Dispatcher(context, timers, stash, first, ledger, router))));
      dispatchers.add(kit.spawn(member(dispatcher), "dispatcher-" + i));
    }
    return new Cast(ledger, dispatchers);
  }

  private Object report(ActorRef<Object> actor) {
    TestProbe<Object> probe = kit.probe(Object.class);
    actor.tell(new Report(probe.ref()));
    return probe.receiveMessage(ActorTest.PATIENCE);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyJobArrivesOnce(long seed) {
    Random crashes = new Random(seed);
    dice = new Random(seed);
    supervisedInside = seed % 2 == 1;
    List<Integer> all = IntStream.range(0, DISPATCHERS * JOBS).boxed().toList();

    for (int crash = 1; crash <= CRASHES; crash++) {
      int enough = crash * all.size() / (CRASHES + 2) - crashes.nextInt(20);
      Cast cast = start();
      ActorTest.eventually(
          () -> assertThat((List<?>) report(cast.ledger())).hasSizeGreaterThan(enough));
      kit.crash();
    }

    Cast cast = start();
    for (ActorRef<Object> dispatcher : cast.dispatchers()) {
      ActorTest.eventually(
          () -> assertThat(report(dispatcher)).as("seed %d", seed).isEqualTo(new Finished(0, 1)));
    }
    ActorTest.eventually(
        () ->
            assertThat(new ArrayList<Object>((List<?>) report(cast.ledger())))
                .as("seed %d", seed)
                .containsExactlyInAnyOrderElementsOf(all));
    assertThat(logs.lines()).noneMatch(line -> line.contains("stops at its last checkpoint"));
  }
}
