package io.pekkocic.tools.bench;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.tools.bench.workload.Hop;
import io.pekkocic.tools.bench.workload.Network;
import io.pekkocic.tools.bench.workload.Tally;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** The actors that keep their state in memory: plain ones, and members. */
final class Actors {
  private Actors() {}

  static Behavior<Hop> plain(int number, Network network) {
    return Behaviors.setup(context -> running(number, network, network.openingState()));
  }

  static Behavior<Hop> actor(int number, Network network) {
    return Checkpointed.actor(
        "actor-" + number, Tally.class, member -> resume(number, network, member));
  }

  static Behavior<Hop> member(int number, Network network) {
    return Checkpointed.member(
        "actor-" + number, Tally.class, member -> resume(number, network, member));
  }

  private static Behavior<Hop> resume(int number, Network network, Member<Tally> member) {
    Tally tally = member.restored().orElseGet(network::openingState);
    member.saves(() -> tally);
    network.started(number, tally);
    return Behaviors.receiveMessage(
        hop -> {
          Network.Step step = network.plan(hop, tally);
          tally.apply(step.change());
          if (network.isRequest(hop)) {
            member.afterCommit(() -> network.finish(hop, step));
          } else {
            network.finish(hop, step);
          }
          return Behaviors.same();
        });
  }

  private static Behavior<Hop> running(int number, Network network, Tally tally) {
    network.started(number, tally);
    return Behaviors.receiveMessage(
        hop -> {
          Network.Step step = network.plan(hop, tally);
          tally.apply(step.change());
          network.finish(hop, step);
          return Behaviors.same();
        });
  }
}
