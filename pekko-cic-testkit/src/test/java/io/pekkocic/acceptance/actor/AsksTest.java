package io.pekkocic.acceptance.actor;

import static io.pekkocic.acceptance.actor.LongWaits.AN_HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.CheckpointException;
import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.actor.Scripted.Request;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class AsksTest extends ActorTest {
  private static String outcome(String answer, Throwable failure) {
    if (failure == null) {
      return answer;
    }
    return failure.getMessage().contains("interrupted")
        ? "interrupted"
        : failure.getClass().getSimpleName();
  }

  private static void askFor(Scripted self, ActorRef<Object> whom, String text) {
    self.context.ask(
        String.class, whom, AN_HOUR, replyTo -> new Request(text, replyTo), AsksTest::outcome);
  }

  private void awaitRequest(String name) {
    eventually(
        () -> assertThat(this.<Integer>ask(name, self -> self.requests.size())).isEqualTo(1));
  }

  @ParameterizedTest
  @EnumSource
  void aPendingAskEndsOnce(Mishap mishap) {
    spawn("asker");
    spawn("clerk");
    run("asker", self -> askFor(self, actor("clerk"), "ticket"));
    awaitRequest("clerk");

    suffer(mishap, "asker");

    run("clerk", self -> self.answer(" 1"));
    awaitNotes("asker", mishap == Mishap.CRASH ? "interrupted" : "ticket 1");
    assertThat(time().minutes()).isEmpty();
    kit.assertNoOutsideInput(Scripted.Run.class);
  }

  @ParameterizedTest
  @EnumSource
  void anAnswerFromUndoneWorkIsDropped(Mishap mishap) {
    spawn("clerk");
    onStart("asker", self -> askFor(self, actor("clerk"), "ticket"));
    spawn("asker");
    awaitRequest("clerk");

    suffer(mishap, "clerk", self -> self.answer(" undone"));

    awaitRequest("clerk");
    run("clerk", self -> self.answer(" 2"));
    // The start asks again in every run, so its function is there even after a crash.
    awaitNotes("asker", "ticket 2");
  }

  @ParameterizedTest
  @EnumSource
  void anAnswerToUndoneWorkIsDropped(Mishap mishap) {
    spawn("asker");
    BlockingQueue<ActorRef<String>> addresses = new LinkedBlockingQueue<>();

    suffer(
        mishap,
        "asker",
        self ->
            self.context.ask(
                String.class,
                self.context.getSystem().ignoreRef(),
                AN_HOUR,
                addresses::add,
                AsksTest::outcome));

    addresses.remove().tell("late");
    awaitNotes("asker");
    assertThat(time().minutes()).isEmpty();
  }

  @Test
  void anAnswerInTransitReachesTheAskOfAStart() {
    spawn("clerk");
    onStart("asker", self -> askFor(self, actor("clerk"), "ticket"));
    spawn("asker");
    awaitRequest("clerk");
    kit.commit();
    block(actor("asker"));
    store("clerk", self -> self.answer(" 1"));

    crashNow();

    awaitNotes("asker", "ticket 1");
    assertThat(kit.group().status().lastRecovery().orElseThrow().replayedMessages()).isEqualTo(1);
    assertThat(this.<Integer>ask("clerk", self -> self.requests.size())).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"OWN_FAILURE", "NEIGHBOURS_FAILURE"})
  void anAskStillTimesOut(Mishap mishap) {
    spawn("asker");
    spawn("clerk");
    run("asker", self -> askFor(self, actor("clerk"), "ticket"));

    suffer(mishap, "asker");

    time().pass();
    awaitNotes("asker", "TimeoutException");
    run("clerk", self -> self.answer(" late"));
    awaitNotes("asker", "TimeoutException");
  }

  record StatusRequest(ActorRef<StatusReply<String>> replyTo) {}

  @Test
  void askWithStatusUnwrapsTheReplyOfAnOutsider() {
    spawn("asker");
    TestProbe<StatusRequest> outsider = kit.probe(StatusRequest.class);
    for (int i = 0; i < 2; i++) {
      run(
          "asker",
          self ->
              self.context.askWithStatus(
                  String.class, outsider.ref(), AN_HOUR, StatusRequest::new, AsksTest::outcome));
    }

    outsider.receiveMessage().replyTo().tell(StatusReply.success("yes"));
    outsider.receiveMessage().replyTo().tell(StatusReply.error("no"));

    awaitNotes("asker", "yes", "ErrorMessage");
  }

  @ParameterizedTest
  @EnumSource
  void aPendingFutureEndsOnce(Mishap mishap) {
    spawn("a");
    CompletableFuture<String> kept = new CompletableFuture<>();
    CompletableFuture<String> undone = new CompletableFuture<>();
    run("a", self -> self.context.pipeToSelf(kept, AsksTest::outcome));

    suffer(mishap, "a", self -> self.context.pipeToSelf(undone, AsksTest::outcome));

    undone.complete("undone");
    kept.complete("price");
    awaitNotes("a", mishap == Mishap.CRASH ? "interrupted" : "price");
    suffer(mishap, "a");
    assertThat(notes("a")).hasSize(1);
  }

  @Test
  void aResultThatUndoneWorkHandledComesAgain() {
    spawn("a");
    CompletableFuture<String> future = new CompletableFuture<>();
    run("a", self -> self.context.pipeToSelf(future, AsksTest::outcome));
    kit.commit();
    future.complete("price");
    eventually(() -> assertThat(notes("a")).containsExactly("price"));

    failOnce(actor("a"), self -> {});

    awaitNotes("a", "price");
  }

  @ParameterizedTest
  @EnumSource
  void aFutureOfTheStartCountsOnce(Mishap mishap) {
    onStart(
        "a",
        self ->
            self.context.pipeToSelf(
                CompletableFuture.completedFuture("loaded"), AsksTest::outcome));
    spawn("a");
    awaitNotes("a", "loaded");

    suffer(mishap, "a");

    awaitNotes("a", "loaded");
  }

  @Test
  void aFutureOfTheStartThatWasPendingIsAwaitedAgain() {
    onStart(
        "a", self -> self.context.pipeToSelf(new CompletableFuture<String>(), AsksTest::outcome));
    spawn("a");
    kit.commit();

    onStart(
        "a",
        self ->
            self.context.pipeToSelf(
                CompletableFuture.completedFuture("loaded"), AsksTest::outcome));
    crash();

    awaitNotes("a", "loaded");
  }

  @Test
  void aFunctionThatChangesTheStateIsRefusedAtItsFirstUse() {
    spawn("a");

    assertRefused(
        "a",
        self ->
            self.context.pipeToSelf(
                new CompletableFuture<String>(),
                (value, failure) -> {
                  self.notes.add("ended");
                  return "done";
                }),
        "changes the actor's state",
        "Have it only return a message");
  }

  @Test
  void aFunctionThatSendsIsRefusedAndSendsNothing() {
    spawn("a");
    TestProbe<String> client = kit.probe(String.class);

    assertRefused(
        "a",
        self ->
            self.context.pipeToSelf(
                new CompletableFuture<String>(),
                (value, failure) -> {
                  client.ref().tell("failed");
                  return "done";
                }),
        "sends a message");

    client.ref().tell("nothing before this");
    client.expectMessage("nothing before this");
  }

  @Test
  void soIsOneThatAnswersAnOutsidersAsk() {
    spawn("a");

    var unused =
        AskPattern.<Object, String>ask(
            actor("a"),
            replyTo ->
                new Scripted.Run(
                    self -> {
                      self.context.pipeToSelf(
                          new CompletableFuture<String>(),
                          (value, failure) -> {
                            replyTo.tell("failed");
                            return "done";
                          });
                      return self;
                    }),
            PATIENCE,
            kit.actors().system().scheduler());

    assertRefused("a", "sends a message");
  }

  record Wrapped(String value, Throwable failure) {}

  @Test
  void aFunctionMayWrapTheFailure() {
    BlockingQueue<Object> received = new LinkedBlockingQueue<>();
    spawn(
            "a",
            () ->
                Checkpointed.actor(
                    Behaviors.receive(
                        (context, message) -> {
                          if (message.equals("begin")) {
                            context.pipeToSelf(new CompletableFuture<String>(), Wrapped::new);
                          } else {
                            received.add(message);
                          }
                          return Behaviors.same();
                        })))
        .tell("begin");
    kit.commit();

    crash();

    eventually(() -> assertThat(received).hasSize(1));
    assertThat(((Wrapped) received.remove()).failure())
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("interrupted");
  }

  @Test
  void aPendingAskOfTheStartGoesToAnOutsiderAgain() {
    spawn("outsider", () -> Scripted.plain("outsider"));
    onStart("a", self -> askFor(self, actor("outsider"), "config"));
    spawn("a");
    awaitRequest("outsider");

    suffer(Mishap.CRASH, "a");

    awaitRequest("outsider");
    run("outsider", self -> self.answer(""));
    awaitNotes("a", "config");
  }
}
