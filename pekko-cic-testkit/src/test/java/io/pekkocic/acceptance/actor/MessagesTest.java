package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.acceptance.Hold;
import io.pekkocic.acceptance.actor.Scripted.Request;
import io.pekkocic.acceptance.actor.Scripted.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a start sends, stashes, adapters and held messages. */
final class MessagesTest extends ActorTest {
  @ParameterizedTest
  @EnumSource
  void whatAStartSendsToMembersIsSentOnce(Mishap mishap) {
    spawn("course");
    onStart(
        "student",
        self -> {
          actor("course").tell("enrol");
          self.context.getSelf().tell("begin");
        });
    spawn("student");

    suffer(mishap, "student");

    awaitNotes("course", "enrol");
    awaitNotes("student", "begin");
  }

  @Test
  void anOutsiderThatHasLostItsMemoryIsToldAgain() {
    spawn("plain", () -> Scripted.plain("plain"));
    onStart("a", self -> actor("plain").tell("subscribe"));
    spawn("a");

    suffer(Mishap.CRASH, "a");

    awaitNotes("plain", "subscribe");
  }

  @Test
  void anActorThatHadStoppedItselfBeginsANewLifeWithItsState() {
    spawn("course");
    onStart("student", self -> actor("course").tell("enrol"));
    spawn("student").tell("learnt");
    actor("student").tell(new Scripted.Stop());
    kit.probe(Object.class).expectTerminated(actor("student"), PATIENCE);

    spawn("student");

    awaitNotes("student", "learnt");
    awaitNotes("course", "enrol", "enrol");
  }

  @ParameterizedTest
  @EnumSource
  void aStashLosesNothing(Mishap mishap) {
    spawn("shop");
    run("shop", self -> self.stashing = true);
    Stream.of("1", "2", "3").forEach(actor("shop")::tell);

    suffer(mishap, "shop", self -> self.stash.clear());

    actor("shop")
        .tell(
            new Run(
                self -> {
                  self.stashing = false;
                  return self.stash.unstashAll(Behaviors.same());
                }));
    awaitNotes("shop", "1", "2", "3");
  }

  private static Behavior<Object> gate(Member<Boolean> me, boolean open, ActorRef<Object> out) {
    me.saves(() -> open);
    if (open) {
      return Behaviors.receiveMessage(
          message -> {
            out.tell(message);
            return message.equals("close") ? gate(me, false, out) : Behaviors.same();
          });
    }
    return Behaviors.withStash(
        5,
        stash ->
            Behaviors.receiveMessage(
                message -> {
                  if (message.equals("open")) {
                    return stash.unstashAll(gate(me, true, out));
                  }
                  stash.stash(message);
                  return Behaviors.same();
                }));
  }

  @Test
  void soDoesOneThatABehaviorFunctionMakesLater() {
    spawn("out");
    spawn(
        "gate",
        () ->
            Checkpointed.actor(
                Boolean.class, me -> gate(me, me.restored().orElse(true), actor("out"))));
    Stream.of("close", "1", "2").forEach(actor("gate")::tell);

    suffer(Mishap.CRASH, "out");

    actor("gate").tell("open");
    awaitNotes("out", "close", "1", "2");
  }

  private static String named(String reply) {
    return "named " + reply;
  }

  private static ActorRef<String> adapter(Scripted self, String kind, int number) {
    return switch (kind) {
      case "reference" -> self.context.messageAdapter(String.class, MessagesTest::named);
      default ->
          self.context.messageAdapter(String.class, reply -> self.part + number + " " + reply);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "CRASH, reference, named receipt",
    "CRASH, captures, cart7 receipt",
    "OWN_FAILURE, captures, cart7 receipt",
    "NEIGHBOURS_FAILURE, reference, named receipt"
  })
  void anAdapterOfAHandlerGetsItsReply(Mishap mishap, String kind, String expected) {
    spawn("cart");
    spawn("till");
    run("cart", self -> actor("till").tell(new Request("receipt", adapter(self, kind, 7))));

    suffer(mishap, "cart");

    run("till", self -> self.answer(""));
    awaitNotes("cart", expected);
  }

  @Test
  void aReplyInTransitReachesTheAdapterOfTheStart() {
    onStart(
        "cart",
        self -> self.unsaved = self.context.messageAdapter(String.class, reply -> "re: " + reply));
    spawn("cart");
    spawn("till");
    run(
        "cart",
        self ->
            actor("till")
                .tell(new Request("receipt", ((ActorRef<?>) self.unsaved).<String>unsafeUpcast())));
    kit.commit();
    block(actor("cart"));
    store("till", self -> self.answer(""));

    crashNow();

    awaitNotes("cart", "re: receipt");
  }

  @Test
  void anAdapterOfAHandlerThatCapturesWhatMayChangeIsRefused() {
    spawn("cart");
    List<String> changing = new ArrayList<>();

    assertRefused(
        "cart",
        self -> self.context.messageAdapter(String.class, reply -> reply + changing),
        "message adapter",
        "context.messageAdapter(String.class, ...)");
  }

  @ParameterizedTest
  @EnumSource
  void aHeldMessageToAMemberArrivesOnce(Mishap mishap) {
    spawn("account");
    spawn("wallet");
    run("account", self -> Member.of(self.context).tellAfterCommit(actor("wallet"), "cash"));
    awaitNotes("wallet", "cash");

    suffer(mishap, "account");

    awaitNotes("wallet", "cash");
  }

  @Test
  void aHeldMessageWaitsForTheCommitAndOutlivesACrashJustAfterIt() {
    spawn("account");
    spawn("wallet");
    kit.commit();
    kit.store().stallWrites();
    run("account", self -> Member.of(self.context).tellAfterCommit(actor("wallet"), "cash"));
    CompletableFuture<Done> stored = new CompletableFuture<>();
    run(
        "account",
        self -> {
          Member.of(self.context).afterCommit(() -> stored.complete(Done.done()));
          Member.of(self.context).checkpoint();
        });
    Hold unused = block(actor("account"));
    assertThat(notes("wallet")).isEmpty();
    kit.store().heal();
    stored.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();

    crashNow();

    awaitNotes("wallet", "cash");
  }
}
