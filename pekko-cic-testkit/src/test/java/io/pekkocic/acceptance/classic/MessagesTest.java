package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.actor.LongWaits;
import io.pekkocic.acceptance.classic.Scripted.Echo;
import io.pekkocic.acceptance.classic.Scripted.Forward;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.pattern.Patterns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class MessagesTest extends ClassicTest {
  @ParameterizedTest
  @EnumSource
  void savedFieldsComeBackAndTheStartSendsOnce(Mishap mishap) {
    spawn("b");
    onStart(
        "a",
        self -> {
          self.notes.clear();
          actor("b").tell("hello", self.getSelf());
        });
    spawn("a").tell("kept", ActorRef.noSender());

    suffer(mishap, "a", (Scripted self) -> self.notes.add("undone"));

    awaitNotes("a", "kept");
    awaitNotes("b", "hello");
  }

  @Test
  void aMessageInTransitKeepsItsSenderEvenIfForwarded() {
    spawn("a");
    spawn("b");
    spawn("c");
    commit();
    block(actor("c"));
    run(
        "a",
        self -> {
          actor("c").tell(new Echo("direct"), self.getSelf());
          actor("b").tell(new Forward("forwarded", actor("c")), self.getSelf());
        });
    store("b", self -> {});

    crash();

    awaitNotes("a", "direct", "forwarded");
    awaitNotes("b");
  }

  @ParameterizedTest
  @EnumSource
  void aStashKeepsItsMessagesInOrderWithTheirSenders(Mishap mishap) {
    spawn("a");
    spawn("b");
    run("b", self -> self.stashing = true);
    run(
        "a",
        self ->
            Stream.of("1", "2", "3")
                .forEach(text -> actor("b").tell(new Echo(text), self.getSelf())));

    suffer(mishap, "b", Scripted::release);
    awaitNotes("a");
    run("b", Scripted::release);

    awaitNotes("a", "1", "2", "3");
    suffer(mishap, "b");
    run("b", Scripted::release);
    awaitNotes("a", "1", "2", "3");
  }

  @ParameterizedTest
  @EnumSource
  void aStashedEndIsReportedOnce(Mishap mishap) {
    spawn("a");
    run(
        "a",
        self -> {
          self.stashing = true;
          self.getContext()
              .stop(self.getContext().watch(self.spawn("child", Scripted.props("child"))));
        });
    eventually(() -> assertThat(children("a")).isEmpty());

    suffer(mishap, "a");
    run("a", Scripted::release);

    awaitNotes("a", "ended child");
  }

  @ParameterizedTest
  @EnumSource
  void classicAndTypedMembersShareAGroup(Mishap mishap) {
    spawn("typed", Adapter.props(() -> io.pekkocic.acceptance.actor.Scripted.create("typed")));
    spawn("a");
    Function<String, Consumer<Scripted>> request =
        text ->
            self ->
                actor("typed")
                    .tell(
                        new io.pekkocic.acceptance.actor.Scripted.Request(
                            text, Adapter.toTyped(self.getSelf())),
                        self.getSelf());
    run("a", request.apply("kept"));

    suffer(mishap, "a", request.apply("undone"));
    actor("typed")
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
  void anAskEndsOnceWithItsAnswerOrAFailure(Mishap mishap) {
    spawn("a");
    spawn("b");
    run("b", self -> self.stashing = true);
    run(
        "a",
        self ->
            Checkpointed.ask(self.getContext(), actor("b"), new Echo("answer"), LongWaits.AN_HOUR));

    suffer(mishap, "a");
    run("b", Scripted::release);

    awaitNotes("a", mishap == Mishap.CRASH ? "CheckpointException" : "answer");
  }

  @Test
  void anAskTimesOut() {
    spawn("a");
    spawn("b");
    run(
        "a",
        self -> Checkpointed.ask(self.getContext(), actor("b"), "unanswered", LongWaits.AN_HOUR));

    time().pass();

    awaitNotes("a", "TimeoutException");
  }

  @ParameterizedTest
  @EnumSource
  void aPipedFutureEndsOnce(Mishap mishap) {
    CompletableFuture<String> future = new CompletableFuture<>();
    spawn("a");
    run("a", self -> Checkpointed.pipeToSelf(self.getContext(), future));

    suffer(mishap, "a");
    future.complete("result");

    awaitNotes("a", mishap == Mishap.CRASH ? "CheckpointException" : "result");
  }

  @Test
  void pekkosAskBetweenMembersIsRefusedWithTheLineToWrite() {
    spawn("a");
    spawn("b");

    run(
        "a",
        self -> {
          var unused = Patterns.ask(actor("b"), new Echo("lost"), PATIENCE);
        });

    assertRefused(
        actor("a"), "Patterns.ask", "Checkpointed.ask(getContext(), target, message, timeout)");
  }

  @Test
  void pekkosPipeIsReported() {
    spawn("a");

    CompletableFuture<Long> later = new CompletableFuture<>();
    run(
        "a",
        self -> {
          var unused = Patterns.pipe(later, self.getContext().dispatcher()).to(self.getSelf());
        });
    later.complete(1L);

    logs.await("java.lang.Long through Patterns.pipe", "Checkpointed.pipeToSelf");
  }

  @Test
  void anOutsidersAskMayBeForwarded() {
    spawn("a");
    spawn("b");

    assertThat(result(Patterns.ask(actor("a"), new Forward("answer", actor("b")), PATIENCE)))
        .isEqualTo("answer");
  }

  @ParameterizedTest
  @EnumSource
  void aHeldMessageToAMemberArrivesOnceWithItsSender(Mishap mishap) {
    spawn("a");
    spawn("b");
    run(
        "a",
        self ->
            Member.of(self.getContext())
                .tellAfterCommit(actor("b"), new Echo("held"), self.getSelf()));

    suffer(mishap, "a");

    awaitNotes("a", "held");
  }

  @Test
  void mailToATopLevelActorThatIsStillStartingIsTracked() {
    spawn("a");
    commit();
    List<ActorRef> fresh = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      ActorRef other = system().actorOf(Scripted.props("fresh"), "fresh" + i);
      fresh.add(other);
      tell(actor("a"), once(self -> other.tell("undone", self.getSelf())));
    }
    run(
        "a",
        once(
            self -> {
              fresh.add(self.getContext().getSystem().actorOf(Scripted.props("fresh"), "own"));
              fresh.get(200).tell("undone", self.getSelf());
            }));
    long rollbacks = group().status().rollbacks();

    failOnce(actor("a"), self -> {});

    eventually(() -> assertThat(group().status().rollbacks()).isGreaterThan(rollbacks));
    eventually(() -> assertThat(fresh).allSatisfy(other -> assertThat(notes(other)).isEmpty()));
  }
}
