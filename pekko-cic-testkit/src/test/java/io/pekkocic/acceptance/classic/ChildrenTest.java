package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.classic.Scripted.Echo;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.AbstractFSM;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.OneForOneStrategy;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.japi.pf.DeciderBuilder;
import org.apache.pekko.routing.RoundRobinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class ChildrenTest extends ClassicTest {
  @ParameterizedTest
  @EnumSource
  void childrenOfTheStartComeBack(Mishap mishap) {
    onStart(
        "a",
        self -> {
          self.spawn("named", Scripted.props("named")).tell("born", self.getSelf());
          self.refs.put("anonymous", self.getContext().actorOf(Scripted.props("anonymous")));
          self.spawn("plain", Scripted.plain("plain"));
        });
    spawn("a");
    run("a", self -> self.refs.get("anonymous").tell("kept", self.getSelf()));

    suffer(mishap, "a", (Scripted self) -> self.getContext().stop(self.refs.get("named")));

    awaitNotes(ref("a", "named"), "born");
    awaitNotes(ref("a", "anonymous"), "kept");
    awaitNotes(ref("a", "plain"));
    assertThat(children("a")).hasSize(3);
  }

  @ParameterizedTest
  @EnumSource
  void childrenOfHandlersComeBackFromAFactoryOrAClass(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self -> {
          self.spawn("factory", Scripted.props("factory"));
          self.spawn("class", Checkpointed.props(Props.create(Scripted.class, "class")));
          self.spawn("wrapped", Checkpointed.props("an id", Scripted.plain("wrapped")));
          self.refs.put("anonymous", self.getContext().actorOf(Scripted.props("anonymous")));
          self.refs.forEach((name, child) -> child.tell(name, self.getSelf()));
        });

    suffer(mishap, "a", (Scripted self) -> self.spawn("undone", Scripted.props("undone")));

    for (String name : List.of("factory", "class", "wrapped", "anonymous")) {
      awaitNotes(ref("a", name), name);
      String part = ask(ref("a", name), (Scripted child) -> child.part);
      assertThat(part).isEqualTo(name);
    }
    assertThat(children("a")).hasSize(4);
  }

  @ParameterizedTest
  @EnumSource
  void aTypedChildComesBack(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self -> {
          var child =
              Adapter.spawn(
                  self.getContext(),
                  io.pekkocic.acceptance.actor.Scripted.create("typed"),
                  "typed");
          child.tell(
              new io.pekkocic.acceptance.actor.Scripted.Request(
                  "kept", Adapter.toTyped(self.getSelf())));
          self.refs.put("typed", Adapter.toClassic(child));
        });

    suffer(mishap, "a");
    ref("a", "typed")
        .tell(
            new io.pekkocic.acceptance.actor.Scripted.Run(
                typed -> {
                  typed.answer("!");
                  return Behaviors.same();
                }),
            ActorRef.noSender());

    awaitNotes("a", "kept!");
  }

  @ParameterizedTest
  @EnumSource
  void aClassicChildOfATypedMemberComesBack(Mishap mishap) {
    spawn("a");
    spawn("typed", Adapter.props(() -> io.pekkocic.acceptance.actor.Scripted.create("typed")));
    inTyped(
        typed -> {
          ActorRef child =
              Checkpointed.toClassic(typed.context).actorOf(Scripted.props("child"), "child");
          typed.refs.put("child", Adapter.toTyped(child));
          child.tell("kept", ActorRef.noSender());
          return child;
        });
    Supplier<ActorRef> child = () -> inTyped(typed -> Adapter.toClassic(typed.refs.get("child")));

    suffer(mishap, "a", self -> actor("typed").tell("undone", self.getSelf()));

    awaitNotes(child.get(), "kept");
  }

  private <R> R inTyped(Function<io.pekkocic.acceptance.actor.Scripted, R> question) {
    CompletableFuture<R> answer = new CompletableFuture<>();
    actor("typed")
        .tell(
            new io.pekkocic.acceptance.actor.Scripted.Run(
                typed -> {
                  answer.complete(question.apply(typed));
                  return Behaviors.same();
                }),
            ActorRef.noSender());
    return result(answer);
  }

  private static final class Machine extends AbstractFSM<String, String> {
    Machine() {
      startWith("idle", "");
      when("idle", matchAnyEvent((event, data) -> stay()));
    }
  }

  @Test
  void anFsmIsRefused() {
    assertRefused(
        spawn("a", Checkpointed.props(Props.create(Machine.class, Machine::new))),
        "An FSM",
        "become and @Saved");
  }

  @Test
  void aChildThatCouldNotBeMadeAgainIsRefused() {
    spawn("a");

    run(
        "a",
        self ->
            self.spawn(
                "child",
                Checkpointed.props(Props.create(Scripted.class, () -> new Scripted("inline")))));

    logs.await("could not do so again", "static method", "Checkpointed.props");
  }

  @ParameterizedTest
  @EnumSource
  void routeesOfAPoolAreMembers(Mishap mishap) {
    onStart("a", self -> self.spawn("pool", new RoundRobinPool(2).props(Scripted.props("routee"))));
    spawn("a");
    run("a", self -> self.refs.get("pool").tell("kept", self.getSelf()));

    suffer(mishap, "a", (Scripted self) -> self.refs.get("pool").tell("undone", self.getSelf()));

    eventually(
        () ->
            assertThat(
                    Stream.of(notes(ref("a", "pool")), notes(ref("a", "pool")))
                        .flatMap(List::stream))
                .containsExactly("kept"));
  }

  @ParameterizedTest
  @EnumSource
  void aWatchHoldsAndEachEndIsReportedOnce(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self -> {
          self.getContext().watch(self.spawn("watched", Scripted.props("watched")));
          self.getContext().watchWith(self.spawn("other", Scripted.props("other")), "custom");
          self.getContext()
              .unwatch(
                  self.getContext().watch(self.spawn("unwatched", Scripted.props("unwatched"))));
        });

    suffer(mishap, "a", (Scripted self) -> self.getContext().unwatch(self.refs.get("watched")));
    run("a", self -> self.getContext().stop(self.refs.get("unwatched")));
    run("a", self -> self.getContext().stop(self.refs.get("watched")));
    awaitNotes("a", "ended watched");
    run("a", self -> self.refs.get("other").tell(PoisonPill.getInstance(), self.getSelf()));
    commit();
    awaitNotes("a", "ended watched", "custom");

    suffer(mishap, "a");
    awaitNotes("a", "ended watched", "custom");
    assertThat(children("a")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"CRASH", "OWN_FAILURE"})
  void aPoisonPillOfUndoneWorkStopsNobody(Mishap mishap) {
    spawn("a");
    spawn("b").tell("kept", ActorRef.noSender());
    notes("b");

    suffer(mishap, "a", self -> actor("b").tell(PoisonPill.getInstance(), self.getSelf()));

    awaitNotes("b", "kept");
  }

  @Test
  void aPoisonPillInTransitIsDelivered() {
    spawn("a");
    spawn("b");
    commit();
    block(actor("b"));
    store("a", self -> actor("b").tell(PoisonPill.getInstance(), self.getSelf()));

    crash();

    awaitStop(actor("b"));
  }

  @ParameterizedTest
  @EnumSource
  void aChildThatHasStoppedItselfStaysStoppedAndItsLastWordsCountOnce(Mishap mishap) {
    onStart("a", self -> self.spawn("child", Scripted.props("child")));
    spawn("a");
    run(
        ref("a", "child"),
        (Scripted child) -> {
          child.refs.put("heir", child.getContext().getParent());
          child.getContext().stop(child.getSelf());
        });
    awaitNotes("a", "farewell");
    eventually(() -> assertThat(children("a")).isEmpty());

    suffer(mishap, "a");

    awaitNotes("a", "farewell");
    assertThat(children("a")).isEmpty();
  }

  @Test
  void anEndThatIsHeardAgainAfterARecoveryNamesTheReferenceThatTheStateHas() {
    spawn("a");
    run("a", self -> self.getContext().watch(self.spawn("child", Scripted.props("child"))));
    notes(ref("a", "child"));
    commit();
    suffer(Mishap.CRASH, "a");
    suffer(Mishap.OWN_FAILURE, "a");
    ActorRef child = ref("a", "child");
    commit();
    Hold hold = block(actor("a"));
    run(child, self -> self.getContext().stop(self.getSelf()));
    awaitStop(child);

    tell(
        actor("a"),
        once(
            self -> {
              throw new IllegalStateException("on purpose");
            }));
    hold.release();

    awaitNotes("a", "ended child");
  }

  private ActorRef supervisedChild(SupervisorStrategy.Directive directive) {
    onStart(
        "a",
        self -> {
          self.strategy =
              new OneForOneStrategy(DeciderBuilder.matchAny(failure -> directive).build());
          self.getContext().watch(self.spawn("child", Scripted.props("child")));
        });
    spawn("a");
    ActorRef child = ref("a", "child");
    child.tell("kept", ActorRef.noSender());
    notes(child);
    commit();
    return child;
  }

  private void spoil(ActorRef child) {
    failOnce(
        child,
        (Scripted self) -> {
          self.notes.add("half done");
          actor("a").tell("half done", self.getSelf());
        });
  }

  @Test
  void aRestartRollsBackAndRunsTheHooks() {
    ActorRef child = supervisedChild(SupervisorStrategy.restart());

    spoil(child);

    awaitNotes(child, "kept");
    awaitNotes("a");
    assertThat(Scripted.HOOKS)
        .filteredOn(hook -> hook.startsWith("child"))
        .containsExactly(
            "child preRestart on purpose", "child postStop", "child postRestart on purpose");
  }

  @Test
  void aResumeKeepsWhatWasDone() {
    ActorRef child = supervisedChild(SupervisorStrategy.resume());

    spoil(child);

    awaitNotes(child, "kept", "half done");
    awaitNotes("a", "half done");
    assertThat(Scripted.HOOKS).isEmpty();
  }

  @Test
  void aResumeGoesOnWithWhatWasUnstashed() {
    ActorRef child = supervisedChild(SupervisorStrategy.resume());
    run(child, (Scripted self) -> self.stashing = true);
    run(
        "a",
        self ->
            Stream.of(new Echo("1"), "fail", new Echo("2"))
                .forEach(message -> child.tell(message, self.getSelf())));

    run(child, Scripted::release);

    awaitNotes("a", "1", "2");
  }

  @Test
  void aStopUndoesTheFailedWorkAndIsReported() {
    spawn("b");
    ActorRef child = supervisedChild(SupervisorStrategy.stop());

    failOnce(child, self -> actor("b").tell("half done", self.getSelf()));

    awaitNotes("a", "ended child");
    awaitNotes("b");
  }

  @Test
  void anEscalationRestartsTheParentAndKeepsBothStates() {
    ActorRef child = supervisedChild(SupervisorStrategy.escalate());

    spoil(child);

    eventually(() -> assertThat(Scripted.HOOKS).contains("a postRestart on purpose"));
    awaitNotes(ref("a", "child"), "kept");
    awaitNotes("a");
  }

  @Test
  void aFailedStartStopsTheActorAsInPekko() {
    AtomicInteger starts = new AtomicInteger();
    onStart(
        "a",
        self -> {
          throw new IllegalStateException("start " + starts.incrementAndGet());
        });

    awaitStop(spawn("a", Scripted.props("a")));

    assertThat(starts).hasValue(1);
  }

  @Test
  void propsThatCannotBeAMembersAreRefused() {
    assertThatThrownBy(() -> Checkpointed.props(Scripted.props("a"))).hasMessageContaining("once");
    assertThatThrownBy(() -> Checkpointed.props(Scripted.plain("a").withMailbox("own")))
        .hasMessageContaining("Leave out withMailbox");
    assertThatThrownBy(() -> Checkpointed.props(new RoundRobinPool(2).props(Scripted.plain("a"))))
        .hasMessageContaining("routees");
    assertRefused(
        spawn("a", Scripted.props("a").withMailbox("pekko.actor.default-mailbox")),
        "cannot be a member with the mailbox");
    assertRefused(
        system().actorOf(Scripted.props("b")), "anonymous", "Checkpointed.props(id, ...)");
  }
}
