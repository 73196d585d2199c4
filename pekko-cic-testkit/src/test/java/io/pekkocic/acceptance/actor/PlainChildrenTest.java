package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Hold;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Children that are no members, above all routers, when their parent goes back to its checkpoint.
 */
final class PlainChildrenTest extends ActorTest {
  static Behavior<Object> relay(ActorRef<Object> to) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            message -> {
              to.tell(message);
              return Behaviors.same();
            }));
  }

  private void spawnParentOfPool(Consumer<Scripted> then) {
    spawn("sink");
    onStart(
        "parent",
        self -> {
          self.refs.put("pool", self.context.spawn(Routers.pool(1, relay(actor("sink"))), "pool"));
          then.accept(self);
        });
    spawn("parent");
  }

  @ParameterizedTest
  @EnumSource
  void whatAStartSendsThroughItsPoolIsSentOnce(Mishap mishap) {
    spawnParentOfPool(self -> self.refs.get("pool").tell("first"));
    awaitNotes("sink", "first");

    suffer(mishap, "parent");

    run("parent", self -> self.refs.get("pool").tell("second"));
    awaitNotes("sink", "first", "second");
  }

  @ParameterizedTest
  @EnumSource
  void othersStillReachThePoolThatTheyWereGiven(Mishap mishap) {
    spawnParentOfPool(self -> {});
    spawn("client");
    ActorRef<Object> pool = ref("parent", "pool");
    run("client", self -> self.refs.put("pool", pool));
    run(
        "parent",
        self ->
            self.refs.put("session", self.context.spawn(relay(self.refs.get("pool")), "session")));

    suffer(mishap, "parent");

    run("parent", self -> self.refs.get("session").tell("from the child"));
    awaitNotes("sink", "from the child");
    run("client", self -> self.refs.get("pool").tell("from the client"));
    awaitNotes("sink", "from the child", "from the client");
    kit.assertNoOutsideInput(Scripted.Run.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"CRASH", "OWN_FAILURE"})
  void mailWaitsForAPoolThatTheParentHasYetToSpawnAgain(Mishap mishap) {
    AtomicReference<ActorRef<Object>> session = new AtomicReference<>();
    onStart("session", self -> session.set(self.context.getSelf()));
    spawnParentOfPool(self -> {});
    run("parent", self -> self.context.spawn(Scripted.create("session"), "session"));
    ActorRef<Object> pool = ref("parent", "pool");
    eventually(() -> assertThat(session).doesNotHaveNullValue());
    run(session.get(), self -> self.refs.put("pool", pool));
    kit.commit();
    session.set(null);
    Hold slowStart = new Hold();

    Consumer<Scripted> start = Scripted.STARTS.get("parent");
    onStart(
        "parent",
        self -> {
          slowStart.pass();
          start.accept(self);
        });

    if (mishap == Mishap.CRASH) {
      crash();
    } else {
      actor("parent").tell(new Scripted.Run(failingOnce()));
    }
    slowStart.awaitReached();
    eventually(() -> assertThat(session).doesNotHaveNullValue());
    run(session.get(), self -> self.refs.get("pool").tell("early"));
    slowStart.release();

    awaitNotes("sink", "early");
  }

  private static Function<Scripted, Behavior<Object>> failingOnce() {
    Consumer<Scripted> fail =
        once(
            self -> {
              throw new IllegalStateException("on purpose");
            });
    return self -> {
      fail.accept(self);
      return self;
    };
  }

  @Test
  void aGroupRouterWaitsForRouteesThatARollbackSpawnsAgain() {
    ServiceKey<Object> key = ServiceKey.create(Object.class, "workers");
    onStart(
        "worker",
        self ->
            self.context
                .getSystem()
                .receptionist()
                .tell(Receptionist.register(key, self.context.getSelf())));
    onStart(
        "boss",
        self -> self.refs.put("worker", self.context.spawn(Scripted.create("worker"), "worker")));
    var backoff = SupervisorStrategy.restartWithBackoff(LongWaits.AN_HOUR, LongWaits.AN_HOUR, 0);
    spawn("boss", () -> Behaviors.supervise(Scripted.create("boss")).onFailure(backoff));
    TestProbe<Receptionist.Listing> listings = kit.probe(Receptionist.Listing.class);
    kit.actors().system().receptionist().tell(Receptionist.subscribe(key, listings.ref()));
    Consumer<Integer> awaitRoutees =
        count ->
            eventually(
                () ->
                    assertThat(listings.receiveMessage(PATIENCE).getServiceInstances(key))
                        .hasSize(count));
    awaitRoutees.accept(1);
    spawn("router", () -> Routers.group(key));
    spawn("client");
    run("client", self -> actor("router").tell("first"));
    awaitNotes(ref("boss", "worker"), "first");

    actor("boss").tell(new Scripted.Run(failingOnce()));
    awaitRoutees.accept(0);
    run("client", self -> actor("router").tell("second"));
    eventually(() -> assertThat(time().minutes()).isNotEmpty());
    time().pass();

    awaitNotes(ref("boss", "worker"), "first", "second");
  }

  @ParameterizedTest
  @EnumSource(names = {"OWN_FAILURE", "NEIGHBOURS_FAILURE"})
  void aRollbackDoesNotRunAgainAChildThatHadEnded(Mishap mishap) {
    AtomicInteger runs = new AtomicInteger();
    onStart(
        "parent",
        self ->
            self.context.watchWith(
                self.context.spawn(
                    Behaviors.setup(
                        context -> {
                          runs.incrementAndGet();
                          return Behaviors.stopped();
                        }),
                    "job"),
                "ended"));
    spawn("parent");
    awaitNotes("parent", "ended");

    suffer(mishap, "parent");

    run("parent", self -> assertThat(self.context.getChildren()).isEmpty());
    awaitNotes("parent", "ended");
    assertThat(runs).hasValue(1);
  }

  @Test
  void aSupervisedRouterThatAHandlerSpawnsIsRefused() {
    spawn("parent");
    Behavior<Object> pool =
        Behaviors.supervise(Routers.pool(1, relay(actor("parent"))))
            .onFailure(SupervisorStrategy.restart());

    assertRefused(
        "parent", self -> self.context.spawn(pool, "pool"), "Spawn it while the actor starts");
  }

  @Test
  void underMemberWhatPassesARouterIsStillOutsideInput() {
    Runnable unstorable = () -> {};
    TestProbe<Object> jobs = kit.probe(Object.class);
    ActorRef<Object> pool =
        kit.spawn(
            Routers.pool(
                1,
                Checkpointed.stateless(
                    Behaviors.monitor(Object.class, jobs.ref(), Behaviors.ignore()))),
            "pool");
    ActorRef<Object> sender =
        kit.spawn(
            Checkpointed.stateless(
                Behaviors.receiveMessage(
                    go -> {
                      pool.tell(unstorable);
                      return Behaviors.same();
                    })),
            "sender");

    for (int i = 0; i < 2; i++) {
      sender.tell("go");
      jobs.expectMessage(PATIENCE, unstorable);
      kit.commit();
    }

    assertThat(kit.group().status().lastFailure()).isEmpty();
  }
}
