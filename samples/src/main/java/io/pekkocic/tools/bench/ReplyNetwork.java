package io.pekkocic.tools.bench;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Actors that each answer one client outside the group, which then asks again. */
final class ReplyNetwork extends Network {
  private final ActorRef<Hop>[] clients;

  ReplyNetwork(Load load, Variant variant) {
    super(load, variant, 0);
    clients = references(load.actors());
  }

  @Override
  void spawn(ActorContext<?> parent) {
    for (int number = 0; number < clients.length; number++) {
      clients[number] = parent.spawn(Behaviors.receiveMessage(this::askAgain), "client-" + number);
    }
    super.spawn(parent);
  }

  @Override
  void open() {
    Routes.NONE.openings(clients.length).forEach(this::send);
  }

  @Override
  boolean isRequest(Hop hop) {
    return true;
  }

  @Override
  Step plan(Hop hop, Tally tally) {
    work();
    return Step.keeping(hop);
  }

  @Override
  void finish(Hop hop, Step step) {
    clients[hop.to()].tell(hop);
  }

  private Behavior<Hop> askAgain(Hop answer) {
    noteLatency(answer);
    send(new Hop(answer.from(), answer.to(), 0, answer.x() + 1, System.nanoTime()));
    return Behaviors.same();
  }
}
