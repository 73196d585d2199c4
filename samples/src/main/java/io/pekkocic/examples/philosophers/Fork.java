package io.pekkocic.examples.philosophers;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;

/**
 * A fork, which one philosopher holds while the other waits in its stash. The holder counts the use
 * and hands the count back, so two holders at once would lose one.
 */
final class Fork {
  sealed interface Command {}

  record Take(ActorRef<Taken> replyTo) implements Command {}

  record PutDown(int uses) implements Command {}

  record GetUses(ActorRef<Integer> replyTo) implements Command {}

  record Taken(int uses) {}

  private final Member<Integer> me;
  private final StashBuffer<Command> waiting;

  static Behavior<Command> create() {
    return Checkpointed.actor(
        Integer.class, me -> Behaviors.withStash(10, waiting -> new Fork(me, waiting).resume()));
  }

  private Fork(Member<Integer> me, StashBuffer<Command> waiting) {
    this.me = me;
    this.waiting = waiting;
  }

  private Behavior<Command> resume() {
    return me.restored().map(uses -> uses < 0 ? held() : free(uses)).orElseGet(() -> free(0));
  }

  private Behavior<Command> free(int uses) {
    me.saves(() -> uses);
    return Behaviors.receive(Command.class)
        .onMessage(
            Take.class,
            take -> {
              take.replyTo().tell(new Taken(uses));
              return held();
            })
        .onMessage(
            GetUses.class,
            get -> {
              get.replyTo().tell(uses);
              return Behaviors.same();
            })
        .build();
  }

  private Behavior<Command> held() {
    me.saves(() -> -1); // The holder has the count.
    return Behaviors.receive(Command.class)
        .onMessage(PutDown.class, put -> waiting.unstashAll(free(put.uses())))
        .onAnyMessage(
            later -> {
              waiting.stash(later);
              return Behaviors.same();
            })
        .build();
  }
}
