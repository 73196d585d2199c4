package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Hold;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

final class RoutersTest extends ActorTest {
  private static final ServiceKey<Object> WORKERS = ServiceKey.create(Object.class, "workers");
  private static final String[] JOBS = {"1", "2", "3", "4"};

  private final Map<String, ActorRef<Object>> routees = new ConcurrentHashMap<>();

  private static void register(Scripted self) {
    self.context
        .getSystem()
        .receptionist()
        .tell(Receptionist.register(WORKERS, self.context.getSelf()));
  }

  private Set<ActorRef<Object>> registered() {
    TestProbe<Receptionist.Listing> probe = kit.probe(Receptionist.Listing.class);
    kit.actors().system().receptionist().tell(Receptionist.find(WORKERS, probe.ref()));
    return probe.receiveMessage(PATIENCE).getServiceInstances(WORKERS);
  }

  /** The foreman spawns the router as it starts, or else an outsider does. */
  private void spawnWithRouter(boolean pool, boolean own) {
    Supplier<Behavior<Object>> router =
        () ->
            pool
                ? Routers.pool(2, Scripted.create("worker"))
                : Routers.group(WORKERS).withRoundRobinRouting();
    onStart(
        "worker",
        self -> {
          routees.put(self.context.getSelf().path().name(), self.context.getSelf());
          register(self);
        });
    if (!pool) {
      Stream.of("ann", "bob").forEach(name -> spawn(name, () -> Scripted.create("worker")));
      eventually(() -> assertThat(registered()).hasSize(2));
    }
    if (!own) {
      spawn("router", () -> Checkpointed.actor(router.get()));
    }
    onStart(
        "foreman",
        self -> self.unsaved = own ? self.context.spawn(router.get(), "router") : actor("router"));
    spawn("foreman");
    eventually(() -> assertThat(registered()).hasSize(2));
    kit.commit();
  }

  private static void send(Scripted foreman, String... jobs) {
    Stream.of(jobs).forEach(((ActorRef<?>) foreman.unsaved).unsafeUpcast()::tell);
  }

  private void awaitJobs(String... jobs) {
    Supplier<List<String>> done =
        () -> routees.values().stream().flatMap(worker -> notes(worker).stream()).toList();
    eventually(
        () ->
            assertThat(registered())
                .hasSize(2)
                .containsExactlyInAnyOrderElementsOf(routees.values()));
    eventually(() -> assertThat(done.get()).containsExactlyInAnyOrder(jobs));
    kit.commit();
    assertThat(done.get()).hasSameSizeAs(jobs);
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void jobsOnTheirWayThroughARouterAreDoneOnceAfterACrash(boolean pool, boolean own) {
    spawnWithRouter(pool, own);
    List<Hold> unused = routees.values().stream().map(this::block).toList();
    store("foreman", self -> send(self, JOBS));

    crashNow();

    awaitJobs(JOBS);
    assertThat(kit.group().status().lastRecovery().orElseThrow().replayedMessages()).isEqualTo(4);
    kit.assertNoOutsideInput(Scripted.Run.class);
  }

  @ParameterizedTest
  @CsvSource({
    "true, OWN_FAILURE",
    "true, NEIGHBOURS_FAILURE",
    "false, OWN_FAILURE",
    "false, NEIGHBOURS_FAILURE"
  })
  void jobsFromUndoneWorkAreUndone(boolean pool, Mishap mishap) {
    spawnWithRouter(pool, true);
    run("foreman", self -> send(self, JOBS));

    suffer(mishap, "foreman", self -> send(self, "undone", "undone too"));

    run("foreman", self -> send(self, "5"));
    awaitJobs("1", "2", "3", "4", "5");
  }

  @Test
  void afterARecoveryAGroupRouterWaitsForItsRouteesToRegisterAgain() {
    onStart("foreman", self -> self.unsaved = self.context.spawn(Routers.group(WORKERS), "router"));
    spawn("foreman");
    suffer(Mishap.CRASH, "foreman");
    run("foreman", self -> send(self, JOBS));

    onStart("late", RoutersTest::register);
    spawn("late");

    awaitNotes("late", JOBS);
  }

  @ParameterizedTest
  @EnumSource
  void aRegistrationOfAHandlerHoldsAndAnUndoneOneDoesNot(Mishap mishap) {
    spawn("kept");
    spawn("undone");
    run("kept", RoutersTest::register);

    suffer(mishap, "kept");
    suffer(mishap, "undone", RoutersTest::register);

    eventually(() -> assertThat(registered()).containsExactly(actor("kept")));
  }

  @ParameterizedTest
  @EnumSource
  void aRegistrationOfTheStartStaysWithdrawn(Mishap mishap) {
    onStart("a", RoutersTest::register);
    spawn("a");
    run(
        "a",
        self ->
            self.context
                .getSystem()
                .receptionist()
                .tell(Receptionist.deregister(WORKERS, self.context.getSelf())));

    suffer(mishap, "a");

    assertThat(registered()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aSubscriberGetsItsListingAgain(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self ->
            self.context
                .getSystem()
                .receptionist()
                .tell(Receptionist.subscribe(WORKERS, self.context.getSelf().narrow())));

    suffer(mishap, "a");

    eventually(
        () ->
            assertThat(this.<Boolean>ask("a", self -> self.unsaved instanceof Receptionist.Listing))
                .isTrue());
  }

  @Test
  void aRouterThatAHandlerSpawnsIsRefused() {
    spawn("a");

    assertRefused(
        "a",
        self -> self.context.spawn(Routers.group(WORKERS), "router"),
        "Spawn it while the actor starts");
  }
}
