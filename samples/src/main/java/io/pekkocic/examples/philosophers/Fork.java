package io.pekkocic.examples.philosophers;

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

  private final StashBuffer<Command> waiting;

  static Behavior<Command> create() {
    return Behaviors.withStash(10, waiting -> new Fork(waiting).free(0));
  }

  private Fork(StashBuffer<Command> waiting) {
    this.waiting = waiting;
  }

  private Behavior<Command> free(int uses) {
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
