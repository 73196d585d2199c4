package io.pekkocic.docs.adopting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.MailboxSelector;
import org.apache.pekko.actor.typed.eventstream.EventStream;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the guide's table of Pekko's features to what the runtime does. */
final class FeaturesTest {
  private static final Duration SOON = Duration.ofMillis(1);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  record Echo(ActorRef<String> replyTo) {}

  /** A way for a member to get a message, with the help of a member that echoes. */
  interface Feature extends BiConsumer<ActorContext<String>, ActorRef<Echo>> {}

  static Stream<Named<Feature>> tracked() {
    return Stream.of(
        feature("tell", (context, echo) -> echo.tell(new Echo(context.getSelf()))),
        feature("tell to self", (context, echo) -> context.getSelf().tell("self")),
        feature(
            "message adapter",
            (context, echo) ->
                echo.tell(new Echo(context.messageAdapter(String.class, text -> text)))),
        feature("receive timeout", (context, echo) -> context.setReceiveTimeout(SOON, "idle")),
        feature(
            "watchWith",
            (context, echo) ->
                context.watchWith(context.spawn(Behaviors.stopped(), "child"), "gone")),
        feature(
            "ask",
            (context, echo) ->
                context.ask(String.class, echo, PATIENCE, Echo::new, (text, failure) -> text)),
        feature(
            "pipeToSelf",
            (context, echo) ->
                context.pipeToSelf(
                    CompletableFuture.completedStage("done"), (text, failure) -> text)),
        feature(
            "scheduleOnce",
            (context, echo) -> context.scheduleOnce(SOON, context.getSelf(), "now")),
        feature(
            "a pool of members",
            (context, echo) ->
                context
                    .spawn(Routers.pool(1, Checkpointed.actor(echo())), "pool")
                    .tell(new Echo(context.getSelf()))));
  }

  static Stream<Named<Feature>> outsideInput() {
    return Stream.of(
        feature(
            "the system's scheduler",
            (context, echo) ->
                context
                    .getSystem()
                    .scheduler()
                    .scheduleOnce(
                        SOON, () -> context.getSelf().tell("now"), context.getExecutionContext())),
        feature(
            "event stream",
            (context, echo) -> {
              var stream = context.getSystem().eventStream();
              stream.tell(new EventStream.Subscribe<>(String.class, context.getSelf()));
              stream.tell(new EventStream.Publish<>("news"));
            }),
        feature(
            "an actor that is no member",
            (context, echo) -> context.spawn(echo(), "plain").tell(new Echo(context.getSelf()))));
  }

  @ParameterizedTest
  @MethodSource("tracked")
  void isNoOutsideInput(Feature feature) {
    receiveThrough(feature, kit.spawn(Checkpointed.stateless(echo())));

    kit.assertNoOutsideInput();
  }

  @ParameterizedTest
  @MethodSource("outsideInput")
  void isOutsideInput(Feature feature) {
    receiveThrough(feature, kit.spawn(Checkpointed.stateless(echo())));

    assertThatThrownBy(kit::assertNoOutsideInput).hasMessageContaining("String to user");
  }

  @Test
  void aPoolOfStatelessMembersIsTracked() {
    Behavior<Echo> worker = echo();
    Behavior<Echo> pool = Checkpointed.stateless(Routers.pool(4, Checkpointed.stateless(worker)));

    receiveThrough((context, echo) -> echo.tell(new Echo(context.getSelf())), kit.spawn(pool));

    kit.assertNoOutsideInput();
  }

  @Test
  void aMessageThatCannotBeStoredStopsItsSender() {
    ActorRef<Runnable> receiver = kit.spawn(Checkpointed.stateless(Behaviors.ignore()));
    ActorRef<String> sender =
        kit.spawn(
            user(
                (context, echo) -> receiver.tell(() -> {}),
                kit.spawn(echo()),
                kit.probe(String.class)));

    kit.probe(String.class).expectTerminated(sender);
    assertThat(kit.group().status().lastFailure().orElseThrow()).contains("lambda");
  }

  @Test
  void aMemberWithAnotherMailboxDoesNotStart() {
    ActorRef<Echo> member =
        kit.actors().spawn(Checkpointed.stateless(echo()), MailboxSelector.bounded(10));

    kit.probe(String.class).expectTerminated(member);
  }

  private void receiveThrough(Feature feature, ActorRef<Echo> echo) {
    TestProbe<String> received = kit.probe(String.class);
    kit.spawn(user(feature, echo, received));
    received.receiveMessage();
  }

  private static Behavior<String> user(
      Feature feature, ActorRef<Echo> echo, TestProbe<String> received) {
    return Checkpointed.actor(
        "user",
        Behaviors.setup(
            context -> {
              feature.accept(context, echo);
              return Behaviors.receiveMessage(
                  text -> {
                    received.ref().tell(text);
                    return Behaviors.same();
                  });
            }));
  }

  private static Behavior<Echo> echo() {
    return Behaviors.receiveMessage(
        echo -> {
          echo.replyTo().tell("echo");
          return Behaviors.same();
        });
  }

  private static Named<Feature> feature(String name, Feature feature) {
    return Named.of(name, feature);
  }
}
