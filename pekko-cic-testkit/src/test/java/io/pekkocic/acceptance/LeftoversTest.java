package io.pekkocic.acceptance;

import static io.pekkocic.acceptance.LiveTest.eventually;
import static io.pekkocic.acceptance.LiveTest.note;
import static io.pekkocic.acceptance.LiveTest.notes;
import static io.pekkocic.acceptance.LiveTest.result;
import static io.pekkocic.acceptance.LiveTest.send;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Style;
import io.pekkocic.testkit.TestStore;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What stopped actors leave behind. These use no CheckpointTestKit, whose history keeps all. */
final class LeftoversTest {
  private static final int ACTORS = 100;

  // A few stay reachable however many there have been.
  private static final int BOUND = 20;

  private final TestStore store = new TestStore();
  private ActorTestKit actors = start();

  private ActorTestKit start() {
    return ActorTestKit.create(
        ConfigFactory.parseString(
                """
                pekko.cic.recovery.claim-timeout = 10ms
                pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
                """)
            .withFallback(store.config()));
  }

  @AfterEach
  void stop() {
    actors.shutdownTestKit();
    store.close();
  }

  static Behavior<Command> worker(Style style) {
    Behavior<Command> idle = Behaviors.receiveMessage(job -> Behaviors.same());
    return style == Style.ACTOR ? Checkpointed.actor(idle) : Checkpointed.stateless(idle);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void membersWithNoStateThatAnOutsiderStopsLeaveNothing(Style style) {
    live(Notebook.named("stateful").as(style).behavior(), "stateful");
    List<WeakReference<Object>> workers =
        IntStream.range(0, ACTORS).mapToObj(i -> live(worker(style), "job-" + i)).toList();

    eventually(() -> assertThat(result(group().unclaimed())).containsExactly("stateful"));
    commit();
    awaitCollection(workers);
    actors.shutdownTestKit();
    actors = start();
    commit();
    assertThat(group().status().lastRecovery().orElseThrow().members()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void respawnsLeaveNothingAndAnOldReferenceStillDelivers(Style style) {
    Notebook notebook = Notebook.named("b").as(style);
    ActorRef<Command> first = actors.spawn(notebook.behavior());
    notes(first);
    actors.stop(first);
    List<WeakReference<Object>> paths =
        Stream.generate(() -> live(notebook.behavior(), "b")).limit(ACTORS).toList();
    ActorRef<Command> last = actors.spawn(notebook.behavior());
    notes(last);
    commit();

    awaitCollection(paths);
    send(actors.spawn(Notebook.named("a").behavior()), first, "to the first");
    eventually(() -> assertThat(notes(last)).endsWith("to the first"));
  }

  /** Spawns and stops an actor, and returns its path, which all that is kept of it would hold. */
  private WeakReference<Object> live(Behavior<Command> behavior, String name) {
    ActorRef<Command> actor = actors.spawn(behavior, name);
    note(actor, "job");
    commit();
    actors.stop(actor);
    return new WeakReference<>(actor.path());
  }

  private CheckpointGroup group() {
    return CheckpointGroup.get(actors.system());
  }

  private void commit() {
    result(group().commit());
  }

  private static void awaitCollection(List<WeakReference<Object>> paths) {
    eventually(
        () -> {
          System.gc();
          assertThat(paths.stream().filter(path -> !path.refersTo(null)).count()).isLessThan(BOUND);
        });
  }
}
