package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.testkit.CheckpointTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ChildFailed;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class AnonymousChildTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void isRefusedAtOnceAndNotAtRecovery() {
    TestProbe<String> events = kit.probe(String.class);
    ActorRef<String> parent = kit.spawn(parent(events.ref()));
    events.expectMessage("first start");
    parent.tell("spawn");
    assertThat(events.receiveMessage()).contains("anonymously", "Give the child a name");
    kit.commit();

    kit.crash();
    TestProbe<String> later = kit.probe(String.class);
    kit.spawn(parent(later.ref()));
    later.expectMessage("restored");
  }

  private static Behavior<String> parent(ActorRef<String> events) {
    return Checkpointed.member(
        "parent",
        String.class,
        MemberOptions.defaults().withChildren(id -> child()),
        member -> {
          member.saves(() -> "restored");
          events.tell(member.restored().orElse("first start"));
          return Behaviors.setup(
              context ->
                  Behaviors.receive(String.class)
                      .onAnyMessage(
                          spawn -> {
                            context.watch(context.spawnAnonymous(child()));
                            return Behaviors.same();
                          })
                      .onSignal(
                          ChildFailed.class,
                          failed -> {
                            events.tell(
                                String.valueOf(failed.getCause()) + failed.getCause().getCause());
                            return Behaviors.same();
                          })
                      .build());
        });
  }

  private static Behavior<String> child() {
    return Checkpointed.stateless(Behaviors.ignore());
  }
}
