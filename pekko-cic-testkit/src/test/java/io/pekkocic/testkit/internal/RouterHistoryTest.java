package io.pekkocic.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.history.Message;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A message through a router is in the history as one from its sender to each routee that got it.
 */
final class RouterHistoryTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  private static Behavior<String> passingTo(ActorRef<String> next) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            text -> {
              next.tell(text);
              return Behaviors.same();
            }));
  }

  @Test
  void routedAndBroadcastMessagesAreReceivedEvenThroughTwoRouters() {
    TestProbe<String> done = kit.probe(String.class);
    Behavior<String> inner =
        Routers.pool(2, passingTo(done.ref())).withBroadcastPredicate("all"::equals);
    ActorRef<String> front =
        kit.spawn(passingTo(kit.spawn(Routers.pool(1, inner), "pool")), "front");

    front.tell("one");
    front.tell("all");
    done.receiveSeveralMessages(3);

    List<Message> messages = kit.history().messages();
    assertThat(messages).extracting(Message::sender).containsOnly("/user/front");
    assertThat(messages)
        .extracting(message -> message.receiver().orElse("nobody"))
        .containsExactlyInAnyOrder("/user/pool/$a/$a", "/user/pool/$a/$a", "/user/pool/$a/$b");
  }
}
