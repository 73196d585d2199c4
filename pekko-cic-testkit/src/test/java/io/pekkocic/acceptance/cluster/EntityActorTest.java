package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.actor.LongWaits.AN_HOUR;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Member;
import io.pekkocic.acceptance.Logs;
import io.pekkocic.acceptance.actor.LongWaits;
import io.pekkocic.acceptance.actor.Scripted;
import io.pekkocic.acceptance.actor.Scripted.Request;
import io.pekkocic.acceptance.actor.Scripted.Run;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code Checkpointed.actor} as a sharded entity. */
final class EntityActorTest {
  private static final EntityTypeKey<Object> TYPE = EntityTypeKey.create(Object.class, "scripted");
  private static final ServiceKey<Object> SERVICE = ServiceKey.create(Object.class, "service");

  /** Names a script, which cannot itself cross to another node. */
  record Call(int script, ActorRef<Boolean> replyTo) implements TestCluster.Remote {}

  enum Mishap {
    CRASH,
    ROLLBACK,
    MOVE
  }

  @RegisterExtension final Logs logs = new Logs();

  private final List<Function<Scripted, Behavior<Object>>> scripts = new CopyOnWriteArrayList<>();
  private final TestStore store = new TestStore();
  private final TestCluster cluster =
      new TestCluster(
          store,
          LongWaits.CONFIG + "\npekko.cluster.sharding.passivation.strategy = none",
          node ->
              CheckpointedSharding.init(
                  node, Entity.of(TYPE, entity -> create(entity.getEntityId()))));

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
    Scripted.STARTS.clear();
  }

  private Behavior<Object> create(String id) {
    return Behaviors.transformMessages(
        Object.class,
        Behaviors.supervise(Scripted.create(id)).onFailure(SupervisorStrategy.restart()),
        cases -> cases.match(Call.class, this::toRun).matchAny(other -> other));
  }

  private Object toRun(Call call) {
    return new Run(
        self -> {
          call.replyTo().tell(true);
          return scripts.get(call.script()).apply(self);
        });
  }

  private static EntityRef<Object> entity(ActorSystem<?> node, String id) {
    return ClusterSharding.get(node).entityRefFor(TYPE, id);
  }

  private static EntityRef<Object> entity(Scripted from, String id) {
    return entity(from.context.getSystem(), id);
  }

  /** Runs code in an entity once, however often the request is repeated or delivered again. */
  private void become(String id, Function<Scripted, Behavior<Object>> script) {
    AtomicBoolean begun = new AtomicBoolean();
    CompletableFuture<Done> ended = new CompletableFuture<>();
    int index = scripts.size();
    scripts.add(
        self -> {
          try {
            return begun.getAndSet(true) ? self : script.apply(self);
          } finally {
            ended.complete(Done.done());
          }
        });
    TestCluster.<Object, Boolean>ask(
        entity(cluster.youngest(), id), replyTo -> new Call(index, replyTo));
    ended.join();
  }

  private void run(String id, Consumer<Scripted> script) {
    become(
        id,
        self -> {
          script.accept(self);
          return self;
        });
  }

  private <R> R read(String id, Function<Scripted, R> question) {
    AtomicReference<R> answer = new AtomicReference<>();
    run(id, self -> answer.set(question.apply(self)));
    return answer.get();
  }

  private void awaitNotes(String id, String... expected) {
    Supplier<List<String>> notes = () -> read(id, self -> List.copyOf(self.notes));
    eventually().untilAsserted(() -> assertThat(notes.get()).containsExactlyInAnyOrder(expected));
    commit();
    assertThat(notes.get()).containsExactlyInAnyOrder(expected);
  }

  private void commit() {
    eventually()
        .ignoreExceptions()
        .until(() -> TestCluster.commit(cluster.youngest()).get(5, TimeUnit.SECONDS) != null);
  }

  private void suffer(Mishap mishap) throws InterruptedException {
    commit();
    switch (mishap) {
      case CRASH -> {
        cluster.crash();
        cluster.add(1);
      }
      case ROLLBACK -> {
        run(
            "a",
            self -> {
              self.timers.cancelAll();
              entity(self, "b").tell("undone");
              throw new IllegalStateException("on purpose");
            });
        eventually().until(() -> cluster.rollbacks() > 0);
      }
      case MOVE -> {
        cluster.add(1);
        cluster.leave(cluster.oldest());
      }
    }
  }

  private static String outcome(String answer, Throwable failure) {
    return failure == null
        ? answer
        : failure.getMessage().contains("interrupted") ? "interrupted" : failure.toString();
  }

  @ParameterizedTest
  @EnumSource
  void allThatAnEntityHasUnderWayComesBack(Mishap mishap) throws InterruptedException {
    Scripted.STARTS.put(
        "a",
        self -> {
          entity(self, "b").tell("kick-off");
          self.timers.startSingleTimer("timer of the start", AN_HOUR);
          self.unsaved = self.context.spawn(Scripted.plain("helper"), "helper");
        });
    cluster.add(mishap == Mishap.ROLLBACK ? 2 : 1);
    CompletableFuture<String> future = new CompletableFuture<>();
    run(
        "watched",
        self -> entity(self, "a").tell(new Request("watch me", self.context.getSelf().narrow())));
    eventually().until(() -> read("a", self -> self.requests.size()) == 1);
    run(
        "a",
        self -> {
          self.refs.put("watched", self.requests.remove(0).replyTo().unsafeUpcast());
          self.refs.put("helper", ((ActorRef<?>) self.unsaved).unsafeUpcast());
          self.context.watch(self.refs.get("watched"));
          self.timers.startSingleTimer("timer", AN_HOUR.dividedBy(2));
          self.context.scheduleOnce(AN_HOUR, self.context.getSelf(), "scheduled");
          self.context.ask(
              String.class,
              entity(self, "b"),
              AN_HOUR,
              replyTo -> new Request("ask", replyTo),
              EntityActorTest::outcome);
          self.context.pipeToSelf(future, (value, failure) -> "future " + outcome(value, failure));
          entity(self, "b")
              .tell(
                  new Request(
                      "adapter",
                      self.context.messageAdapter(String.class, reply -> "re: " + reply)));
          self.context
              .getSystem()
              .receptionist()
              .tell(Receptionist.register(SERVICE, self.context.getSelf()));
          Member.of(self.context).tellAfterCommit(entity(self, "b"), "held");
          self.stash.stash("stashed");
        });
    awaitNotes("b", "kick-off", "held");

    suffer(mishap);

    run("b", self -> self.answer(" answered"));
    future.complete("completed");
    become("watched", self -> Behaviors.stopped());
    become("a", self -> self.stash.unstashAll(self));
    boolean sameRun = mishap == Mishap.ROLLBACK;
    List<String> notes =
        new ArrayList<>(
            List.of(
                sameRun ? "ask answered" : "interrupted",
                sameRun ? "future completed" : "future interrupted",
                "re: adapter answered",
                "ended watched",
                "stashed"));
    awaitNotes("a", notes.toArray(String[]::new));
    cluster.nodes().forEach(node -> LongWaits.of(node).pass());
    notes.addAll(List.of("timer of the start", "timer", "scheduled"));
    awaitNotes("a", notes.toArray(String[]::new));
    awaitNotes("b", "kick-off", "held");
    assertThat(this.<Boolean>read("a", self -> self.refs.get("helper").equals(self.unsaved)))
        .isTrue();
    ActorRef<Object> a = read("a", self -> self.context.getSelf());
    ActorSystem<?> home = read("a", self -> self.context.getSystem());
    TestProbe<Receptionist.Listing> listings = TestProbe.create(home);
    eventually()
        .untilAsserted(
            () -> {
              home.receptionist().tell(Receptionist.find(SERVICE, listings.ref()));
              assertThat(listings.receiveMessage().getServiceInstances(SERVICE)).containsExactly(a);
            });
  }

  @Test
  void anEntityThatSpawnsAMemberIsRefusedBeforeItAcknowledges() {
    cluster.add(1);
    AtomicBoolean acknowledged = new AtomicBoolean();

    run(
        "a",
        self -> {
          self.context.spawn(Scripted.create("child"), "child");
          Member.of(self.context).afterCommit(() -> acknowledged.set(true));
        });

    logs.await("cannot spawn a child", "not one of the group's entities", "another group");
    commit();
    assertThat(acknowledged).isFalse();
  }
}
