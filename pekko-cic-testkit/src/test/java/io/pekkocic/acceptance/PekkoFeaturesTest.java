package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Request;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.State;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** Members among the rest of Pekko. */
final class PekkoFeaturesTest extends LiveTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void withMdcHoldsAcrossARollback(boolean outside) {
    UnaryOperator<Behavior<Command>> withMdc =
        behavior -> Behaviors.withMdc(Command.class, Map.of("key", "value"), behavior);
    Behavior<Command> member =
        Checkpointed.member(
            "a",
            State.class,
            handle -> {
              Behavior<Command> inner =
                  Behaviors.setup(context -> Notebook.named("a").start(context, handle));
              return outside ? inner : withMdc.apply(inner);
            });
    ActorRef<Command> a =
        kit.spawn(Supervision.RESTART_OUTSIDE.outside(outside ? withMdc.apply(member) : member));
    tell(a, self -> self.note(MDC.get("key")));
    failOnce(a);
    assertThat(notes(a)).containsExactly("value");
  }

  @Test
  void aWatchThatIsMadeFromTheStateReportsOnceDespiteARollback() {
    ActorRef<Command> watched = spawn("watched");
    ActorRef<Command> a =
        spawn(
            Notebook.named("a")
                .onStart(
                    self -> {
                      if (self.state().notes.isEmpty()) {
                        self.context().watchWith(watched, new Note("ended"));
                      }
                    }));
    notes(a);
    kit.actors().stop(watched);
    awaitNotes(a, "ended");

    failOnce(a);
    awaitNotes(a, "ended");
    kit.assertNoOutsideInput(Run.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFuturesResultIsOutsideInputAndIsHandedOverAgain(boolean completed) {
    CompletableFuture<String> future = new CompletableFuture<>();
    if (completed) {
      future.complete("result");
    }
    ActorRef<Command> a = spawn("a");
    runOnce(a, self -> self.context().pipeToSelf(future, (text, failure) -> new Note(text)));
    future.complete("result");
    awaitNotes(a, "result");
    assertThatThrownBy(() -> kit.assertNoOutsideInput(Run.class))
        .hasMessageContaining("String to a");

    failOnce(a);
    assertThat(notes(a)).containsExactly("result");
  }

  @Test
  void askingAMemberWarnsAndNamesTheAlternative() {
    ActorRef<Command> b = spawn("b");
    notes(b);
    ActorRef<Command> a = spawn("a");
    run(
        a,
        self ->
            self.context()
                .ask(
                    String.class,
                    b,
                    PATIENCE,
                    replyTo -> new Request("x", replyTo),
                    (text, failure) -> new Note(text)));

    awaitNotes(a, "x");
    logs.await("member \"a\" asks member \"b\"", "message adapter");
    assertThatThrownBy(() -> kit.assertNoOutsideInput(Run.class))
        .hasMessageContaining("String to a");
  }

  @Test
  void aSendFromTheSchedulerIsOutsideInputAndOneToItselfIsNot() {
    ActorRef<Command> a = spawn("a");
    send(a, a, "told");
    awaitNotes(a, "told");
    kit.assertNoOutsideInput(Run.class);

    run(a, self -> self.context().scheduleOnce(Duration.ofMillis(1), a, new Note("scheduled")));
    awaitNotes(a, "told", "scheduled");
    assertThatThrownBy(() -> kit.assertNoOutsideInput(Run.class)).hasMessageContaining("Note to a");
  }

  @Test
  void aPoolRouterKeepsMessagesTrackedThroughRollbacksAndCrashes() {
    ActorRef<Command> sink = spawn("sink");
    ActorRef<Command> pool = spawnPool(sink);
    ActorRef<Command> a = spawn("a");
    runOnce(a, self -> note(pool, "undone"));
    send(a, pool, numbers(30));
    eventually(() -> assertThat(notes(sink)).hasSize(31));
    failOnce(a);
    kit.commit();
    kit.assertNoOutsideInput(Run.class);
    kit.crash();

    ActorRef<Command> newSink = spawn("sink");
    spawnPool(newSink);
    spawn("a");
    eventually(() -> assertThat(notes(newSink)).containsExactlyInAnyOrder(numbers(30)));
    eventually(() -> assertThat(result(kit.group().unclaimed())).isEmpty());
  }

  private ActorRef<Command> spawnPool(ActorRef<Command> sink) {
    Behavior<Command> worker =
        Behaviors.receiveMessage(
            command -> {
              sink.tell(command);
              return Behaviors.same();
            });
    return kit.actors()
        .spawn(Checkpointed.stateless(Routers.pool(3, Checkpointed.stateless(worker))), "pool");
  }

  @Test
  void twoGroupsAndAnOutsiderOnOneThreadAreKeptApart() {
    Notebook foreign = Notebook.named("a").with(MemberOptions.defaults().withGroup("other"));
    ActorRef<Command> other = spawnOnOneThread(foreign);
    ActorRef<Command> b = spawnOnOneThread(Notebook.named("b"));
    ActorRef<Command> a = spawnOnOneThread(Notebook.named("a"));
    Behavior<Command> relay =
        Behaviors.receiveMessage(
            command -> {
              b.tell(command);
              return Behaviors.same();
            });
    ActorRef<Command> outsider = kit.actors().spawn(relay, ONE_THREAD);
    runOnce(
        a,
        self -> {
          note(b, "tracked");
          note(outsider, "relayed");
          note(other, "foreign");
        });
    awaitNotes(b, "tracked", "relayed");

    failOnce(a);
    assertThat(notes(b)).containsExactly("relayed");
    assertThat(notes(other)).containsExactly("foreign");
    assertThat(foreign.starts).hasValue(1);
    assertThat(kit.history("other").messages()).isEmpty();
  }
}
