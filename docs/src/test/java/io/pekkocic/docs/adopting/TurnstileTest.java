package io.pekkocic.docs.adopting;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.testkit.CheckpointTestKit;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class TurnstileTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  sealed interface Command {}

  record Coin() implements Command {}

  record Push(ActorRef<Integer> replyTo) implements Command {}

  record State(boolean open, int visitors) {}

  static Behavior<Command> create() {
    return Checkpointed.actor(
        State.class,
        me -> {
          State state = me.restored().orElse(new State(false, 0));
          return state.open() ? open(me, state.visitors()) : locked(me, state.visitors());
        });
  }

  static Behavior<Command> locked(Member<State> me, int visitors) {
    me.saves(() -> new State(false, visitors));
    return Behaviors.receive(Command.class)
        .onMessage(Coin.class, coin -> open(me, visitors))
        .build();
  }

  static Behavior<Command> open(Member<State> me, int visitors) {
    me.saves(() -> new State(true, visitors));
    return Behaviors.receive(Command.class)
        .onMessage(
            Push.class,
            push -> {
              push.replyTo().tell(visitors + 1);
              return locked(me, visitors + 1);
            })
        .build();
  }

  @Test
  void aCoinOutlivesACrash() {
    ActorRef<Command> turnstile = kit.spawn(create(), "turnstile");
    List.of(new Coin(), new Push(kit.probe(Integer.class).ref()), new Coin())
        .forEach(turnstile::tell);
    kit.commit();
    kit.crash();

    TestProbe<Integer> visitor = kit.probe(Integer.class);
    kit.spawn(create(), "turnstile").tell(new Push(visitor.ref()));

    visitor.expectMessage(2);
  }
}
