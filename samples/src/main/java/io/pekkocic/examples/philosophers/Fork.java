package io.pekkocic.examples.philosophers;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;

/**
 * A fork, which one philosopher holds at a time while the other waits in its stash.
 *
 * <p>The holder counts the use and hands the count back, so two holders at once would lose one.
 */
public final class Fork {
  /** What a fork can be told. */
  public sealed interface Command {}

  record Take(ActorRef<Granted> replyTo) implements Command {}

  record PutDown(int uses) implements Command {}

  /** Asks how many meals the fork has served. */
  public record GetUses(ActorRef<Integer> replyTo) implements Command {}

  record Granted(int uses) {}

  private record State(boolean held, int uses) {}

  private final Member<State> member;
  private final StashBuffer<Command> waiting;

  private Fork(Member<State> member, StashBuffer<Command> waiting) {
    this.member = member;
    this.waiting = waiting;
  }

  static Behavior<Command> create(String id) {
    return Checkpointed.member(
        id,
        State.class,
        member -> Behaviors.withStash(1, waiting -> new Fork(member, waiting).resume()));
  }

  private Behavior<Command> resume() {
    member.savesStash(waiting);
    State state = member.restored().orElse(new State(false, 0));
    return state.held() ? held(state.uses()) : free(state.uses());
  }

  private Behavior<Command> free(int uses) {
    member.saves(() -> new State(false, uses));
    return Behaviors.receive(Command.class)
        .onMessage(
            Take.class,
            take -> {
              take.replyTo().tell(new Granted(uses));
              return held(uses);
            })
        .onMessage(GetUses.class, get -> answer(get, uses))
        .build();
  }

  private Behavior<Command> held(int uses) {
    member.saves(() -> new State(true, uses));
    return Behaviors.receive(Command.class)
        .onMessage(
            Take.class,
            take -> {
              waiting.stash(take);
              return Behaviors.same();
            })
        .onMessage(PutDown.class, put -> waiting.unstashAll(free(put.uses())))
        .onMessage(GetUses.class, get -> answer(get, uses))
        .build();
  }

  private static Behavior<Command> answer(GetUses get, int uses) {
    get.replyTo().tell(uses);
    return Behaviors.same();
  }
}
