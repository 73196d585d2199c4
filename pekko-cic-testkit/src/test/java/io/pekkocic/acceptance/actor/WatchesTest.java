package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.acceptance.actor.Scripted.Stop;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

final class WatchesTest extends ActorTest {
  private static void watch(Scripted self, String name, ActorRef<Object> other) {
    self.refs.put(name, other);
    self.context.watch(other);
  }

  private void awaitStop(ActorRef<?> actor) {
    kit.probe(Object.class).expectTerminated(actor, PATIENCE);
  }

  @ParameterizedTest
  @EnumSource
  void aWatchHoldsAndReportsOnce(Mishap mishap) {
    spawn("watcher");
    Stream.of("x", "y", "z").forEach(this::spawn);
    run(
        "watcher",
        self -> {
          watch(self, "x", actor("x"));
          self.context.watchWith(actor("y"), "y is gone");
        });

    suffer(
        mishap,
        "watcher",
        self -> {
          self.context.unwatch(actor("x"));
          watch(self, "z", actor("z"));
        });

    for (String name : List.of("z", "x", "y")) {
      actor(name).tell(new Stop());
      awaitStop(actor(name));
    }
    eventually(
        () -> assertThat(notes("watcher")).containsExactlyInAnyOrder("ended x", "y is gone"));
    suffer(mishap, "watcher");
    kit.commit();
    assertThat(notes("watcher")).hasSize(2);
  }

  @Test
  void anEndThatUndoneWorkHeardOfIsReportedAgain() {
    spawn("watcher");
    spawn("x");
    run("watcher", self -> watch(self, "x", actor("x")));
    kit.commit();
    kit.actors().stop(actor("x"));
    eventually(() -> assertThat(notes("watcher")).containsExactly("ended x"));

    failOnce(actor("watcher"), self -> {});

    awaitNotes("watcher", "ended x");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEndThatWasStoredButNotHeardOfIsReportedAfterACrash(boolean livesAgain) {
    spawn("watcher");
    spawn("x");
    spawn("other");
    kit.commit();
    run("watcher", self -> watch(self, "x", actor("x")));
    kit.commit();
    block(actor("watcher"));
    actor("x").tell(new Stop());
    awaitStop(actor("x"));
    store(livesAgain ? spawn("x").path().name() : "other", self -> {});

    crashNow();

    awaitNotes("watcher", "ended x");
  }

  @ParameterizedTest
  @EnumSource
  void aWatchOfTheStartIsNotRenewedAfterItsEnd(Mishap mishap) {
    spawn("x");
    onStart("watcher", self -> watch(self, "x", actor("x")));
    spawn("watcher");
    suffer(mishap, "watcher");
    actor("x").tell(new Stop());
    awaitNotes("watcher", "ended x");

    suffer(mishap, "watcher");
    suffer(mishap, "watcher");

    actor("x").tell(new Stop());
    awaitStop(actor("x"));
    awaitNotes("watcher", "ended x");
  }

  @ParameterizedTest
  @EnumSource
  void aWatchOnAPlainActorGoesToTheActorAtItsPath(Mishap mishap) {
    spawn("watcher");
    spawn("plain", () -> Scripted.plain("plain"));
    run("watcher", self -> watch(self, "plain", actor("plain")));

    suffer(mishap, "watcher");

    assertThat(notes("watcher")).isEmpty();
    actor("plain").tell(new Stop());
    awaitNotes("watcher", "ended plain");
  }

  @ParameterizedTest
  @EnumSource
  void aChildThatComesBackHasNotEndedForAnyone(Mishap mishap) {
    spawn("parent");
    spawn("watcher");
    run(
        "parent",
        self -> watch(self, "child", self.context.spawn(Scripted.create("child"), "child")));
    ActorRef<Object> child = ref("parent", "child");
    run("watcher", self -> watch(self, "child", child));

    suffer(mishap, "parent", self -> self.context.stop(self.refs.get("child")));

    ref("parent", "child").tell("alive");
    awaitNotes(ref("parent", "child"), "alive");
    awaitNotes("watcher");
    awaitNotes("parent");
    ref("parent", "child").tell(new Stop());
    awaitNotes("watcher", "ended child");
    awaitNotes("parent", "ended child");
  }

  @Test
  void aPlainChildOfAHandlerEndsWithTheCrash() {
    spawn("parent");
    run(
        "parent",
        self -> watch(self, "helper", self.context.spawnAnonymous(Scripted.plain("helper"))));

    suffer(Mishap.CRASH, "parent");

    awaitNotes("parent", "ended helper");
  }
}
