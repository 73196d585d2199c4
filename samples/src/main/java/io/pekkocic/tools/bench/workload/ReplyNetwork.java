package io.pekkocic.tools.bench.workload;

import java.util.function.IntFunction;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Actors that each answer one client outside the group, which then asks again. */
final class ReplyNetwork extends Network {
  private final ActorRef<Hop>[] clients;

  ReplyNetwork(Load load) {
    super(load, /* timesAll= */ false, 0);
    clients = references(load.actors());
  }

  @Override
  public void spawn(ActorContext<?> parent, IntFunction<Behavior<Hop>> behaviors) {
    for (int number = 0; number < clients.length; number++) {
      clients[number] = parent.spawn(Behaviors.receiveMessage(this::askAgain), "client-" + number);
    }
    super.spawn(parent, behaviors);
  }

  @Override
  void open() {
    Routes.NONE.openings(clients.length).forEach(this::send);
  }

  @Override
  public boolean isRequest(Hop hop) {
    return true;
  }

  @Override
  public Step plan(Hop hop, Tally tally) {
    work();
    return Step.keeping(hop);
  }

  @Override
  public void finish(Hop hop, Step step) {
    clients[hop.to()].tell(hop);
  }

  private Behavior<Hop> askAgain(Hop answer) {
    noteLatency(answer);
    send(new Hop(answer.from(), answer.to(), 0, answer.x() + 1, System.nanoTime()));
    return Behaviors.same();
  }
}
