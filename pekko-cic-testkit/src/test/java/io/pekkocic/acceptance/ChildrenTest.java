package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.State;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Members that members spawn and stop. */
final class ChildrenTest extends LiveTest {
  @Test
  void aCrashRestoresTheChildrenOfTheLine() {
    ActorRef<Command> parent = spawn("p");
    run(
        parent,
        self ->
            List.of("kept", "stopped before", "stopped after")
                .forEach(name -> note(self.spawn(name.replace(' ', '-')), name)));
    run(parent, self -> self.stop("stopped-before"));
    kit.commit();
    run(parent, self -> self.stop("stopped-after"));
    notes(ask(parent, self -> self.spawn("spawned-after")));
    kit.store().crash();
    kit.crash();

    parent = spawn("p");
    assertThat(children(parent)).containsExactly("kept", "stopped-after");
    assertThat(notes(child(parent, "kept"))).containsExactly("kept");
    assertThat(notes(child(parent, "stopped-after"))).containsExactly("stopped after");
    assertThat(result(kit.group().unclaimed())).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RESTARTS)
  void aRollbackUndoesSpawnsAndStops(Supervision supervision) {
    ActorRef<Command> parent = spawn(Notebook.named("p").under(supervision));
    ActorRef<Command> kept = ask(parent, self -> self.spawn("kept"));
    ActorRef<Command> stopped = ask(parent, self -> self.spawn("stopped"));
    kit.commit();
    run(kept, self -> self.note("unsaved"));
    run(stopped, self -> self.note("unsaved"));
    runOnce(parent, self -> self.stop("stopped"));
    runOnce(parent, self -> note(self.spawn("undone"), "x"));
    awaitStop(stopped);

    failOnce(parent);
    assertThat(children(parent)).containsExactly("kept", "stopped");
    assertThat(notes(child(parent, "kept"))).containsExactly("unsaved");
    assertThat(notes(child(parent, "stopped"))).containsExactly("unsaved");
    send(spawn("other"), stopped, "by the old reference");
    assertThat(notes(stopped)).containsExactly("unsaved", "by the old reference");
    assertThat(notes(ask(parent, self -> self.spawn("undone")))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RESTARTS)
  void grandchildrenSurviveRollbacksAndCrashes(Supervision supervision) {
    ActorRef<Command> parent = spawn(Notebook.named("p").under(supervision));
    ActorRef<Command> child = ask(parent, self -> self.spawn("c"));
    run(ask(child, self -> self.spawn("g")), self -> self.note("x"));
    kit.commit();

    failOnce(parent);
    assertThat(notes(child(child(parent, "c"), "g"))).containsExactly("x");
    kit.shutdown();
    assertThat(notes(child(child(spawn("p"), "c"), "g"))).containsExactly("x");
  }

  @Test
  void stoppingAChildDropsItsDescendants() {
    ActorRef<Command> parent = spawn("p");
    notes(ask(ask(parent, self -> self.spawn("c")), self -> self.spawn("g")));
    kit.commit();
    run(parent, self -> self.stop("c"));
    kit.shutdown();

    assertThat(result(kit.group().unclaimed())).containsExactly("p");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReusedIdStartsAfreshUnlessTheStopIsUndone(boolean undone) {
    ActorRef<Command> parent = spawn("p");
    ActorRef<Command> first = ask(parent, self -> self.spawn("c"));
    note(first, "first life");
    kit.commit();
    runOnce(parent, self -> self.stop("c"));
    eventually(() -> assertThat(children(parent)).isEmpty());
    runOnce(parent, self -> note(self.spawn("c"), "second life"));
    assertThat(notes(child(parent, "c"))).containsExactly("second life");
    if (undone) {
      failOnce(parent);
    }
    kit.shutdown();

    assertThat(notes(child(spawn("p"), "c")))
        .containsExactly(undone ? "first life" : "second life");
  }

  @Test
  void aChildThatHasYetToStartProperlyIsSpawnedAgainAfterACrash() {
    Duration hour = Duration.ofHours(1);
    Supervision backoff =
        new Supervision(
            SupervisorStrategy.restartWithBackoff(hour, hour, 0), Supervision.Side.OUTSIDE);
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .children(
                    id ->
                        Notebook.named(id)
                            .under(backoff)
                            .onStart(
                                self -> {
                                  throw new IllegalStateException("on purpose");
                                })
                            .behavior()));
    run(parent, self -> note(self.spawn("c"), "x"));
    kit.commit();
    kit.crash();

    parent = spawn("p");
    assertThat(children(parent)).containsExactly("c");
    assertThat(notes(child(parent, "c"))).containsExactly("x");
  }

  @Test
  void theEndOfAChildWhoseSpawnIsUndoneIsNotReported() {
    ActorRef<Command> parent = spawn("p");
    runOnce(parent, self -> self.context().watchWith(self.spawn("c"), new Note("ended")));
    ActorRef<Command> child = child(parent, "c");
    Hold childBusy = block(child);
    runOnce(parent, self -> self.stop("c"));
    Hold parentBusy = block(parent);
    childBusy.release();
    awaitStop(child);
    // A parent hears of the end between two messages, and queues it behind the failure.
    parent.tell(failing(1));
    parentBusy.release();

    notes(parent);
    assertThat(notes(parent)).isEmpty();
  }

  @Test
  void aFailedChildKeepsItsStateAndAFinishedOneDoesNot() {
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .children(id -> Notebook.named(id).under(Supervision.NONE).behavior()));
    ActorRef<Command> fails = ask(parent, self -> self.spawn("fails"));
    ActorRef<Command> finishes = ask(parent, self -> self.spawn("finishes"));
    note(fails, "x");
    note(finishes, "x");
    kit.commit();
    fails.tell(failing(1));
    finishes.tell(new Run(self -> Behaviors.stopped()));
    eventually(() -> assertThat(children(parent)).isEmpty());

    assertThat(result(kit.group().unclaimed())).containsExactly("p/fails");
    assertThat(notes(ask(parent, self -> self.spawn("fails")))).containsExactly("x");
    assertThat(notes(ask(parent, self -> self.spawn("finishes")))).isEmpty();
  }

  @Test
  void aFailedChildKeepsItsStateThoughItsParentWorksWhileItDies() {
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .children(id -> Notebook.named(id).under(Supervision.NONE).behavior()));
    ActorRef<Command> child = ask(parent, self -> self.spawn("c"));
    note(child, "x");
    Hold dying = hold();
    Behavior<String> busy =
        Behaviors.receiveMessage(
            block -> {
              dying.pass();
              return Behaviors.same();
            });
    ActorRef<String> lastToStop = ask(child, self -> self.context().spawnAnonymous(busy));
    ActorRef<String> firstToStop =
        ask(child, self -> self.context().spawnAnonymous(Behaviors.empty()));
    kit.commit();
    lastToStop.tell("block");
    dying.awaitReached();

    child.tell(failing(1));
    awaitStop(firstToStop);
    notes(parent);
    dying.release();
    eventually(() -> assertThat(children(parent)).isEmpty());
    kit.commit();

    assertThat(result(kit.group().unclaimed())).containsExactly("p/c");
  }

  @Test
  void aChildThatIsSpawnedAgainCanStillTellItsFormerSelf() {
    ActorRef<Command> parent = spawn("p");
    ActorRef<Command> former = ask(parent, self -> self.spawn("c"));
    kit.commit();
    failOnce(parent);

    ActorRef<Command> present = child(parent, "c");
    send(present, former, "from itself");
    send(
        spawn(Notebook.named("x").with(MemberOptions.defaults().withGroup("other"))),
        former,
        "from another group");
    assertThat(present).isNotEqualTo(former);
    assertThat(notes(present)).containsExactly("from itself", "from another group");
  }

  @Test
  void aGrandchildThatIsStoppedDuringItsBackoffIsNotTakenForFailed() {
    Duration hour = Duration.ofHours(1);
    Supervision backoff =
        new Supervision(
            SupervisorStrategy.restartWithBackoff(hour, hour, 0), Supervision.Side.OUTSIDE);
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .children(
                    id ->
                        Notebook.named(id)
                            .children(inner -> Notebook.named(inner).under(backoff).behavior())
                            .behavior()));
    ActorRef<Command> child = ask(parent, self -> self.spawn("c"));
    ActorRef<Command> grandchild = ask(child, self -> self.spawn("g"));
    note(grandchild, "x");
    kit.commit();
    grandchild.tell(failing(1));
    eventually(() -> assertThat(status().rollbacks()).isEqualTo(1));
    run(child, self -> self.note("unsaved, so that it checkpoints as it stops"));

    failOnce(parent);
    assertThat(notes(child(child(parent, "c"), "g"))).containsExactly("x");
  }

  @Test
  void aParentThatCouldNotSpawnItsChildAgainIsToldSo() {
    Behavior<Command> parent =
        Checkpointed.member(
            "p",
            State.class,
            member -> Behaviors.setup(context -> Notebook.named("p").start(context, member)));
    awaitStop(ask(kit.spawn(parent), self -> self.spawn("c")));
    logs.await("member \"p\"", "MemberOptions.withChildren");
  }

  @Test
  void aHelperThatIsNoMemberIsSpawnedAfreshByARollback() {
    ActorRef<Command> parent =
        spawn(
            Notebook.named("p")
                .under(Supervision.RESTART_OUTSIDE)
                .onStart(self -> self.context().spawn(Behaviors.ignore(), "helper")));
    ActorRef<Command> sender = spawn("sender");
    send(sender, parent, "x");
    ActorRef<Void> before = ask(parent, self -> self.context().getChild("helper").orElseThrow());

    failOnce(sender);
    awaitNotes(parent, "x");
    awaitStop(before);
    assertThat(children(parent)).containsExactly("helper");
  }

  private static ActorRef<Command> child(ActorRef<Command> parent, String name) {
    return ask(parent, self -> self.ref(name));
  }

  private static List<String> children(ActorRef<Command> parent) {
    return ask(
        parent,
        self ->
            self.context().getChildren().stream()
                .map(child -> child.path().name())
                .sorted()
                .toList());
  }
}
