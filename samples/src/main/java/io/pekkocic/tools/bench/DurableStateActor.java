package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Hop;
import io.pekkocic.tools.bench.workload.Network;
import io.pekkocic.tools.bench.workload.Tally;
import org.apache.pekko.persistence.typed.PersistenceId;
import org.apache.pekko.persistence.typed.state.RecoveryCompleted;
import org.apache.pekko.persistence.typed.state.javadsl.CommandHandler;
import org.apache.pekko.persistence.typed.state.javadsl.DurableStateBehavior;
import org.apache.pekko.persistence.typed.state.javadsl.SignalHandler;

/** Persists its whole state for each message, and sends on when that is durable. */
final class DurableStateActor extends DurableStateBehavior<Hop, Tally> {
  private final int number;
  private final Network network;

  DurableStateActor(int number, Network network) {
    super(PersistenceId.ofUniqueId("actor-" + number));
    this.number = number;
    this.network = network;
  }

  @Override
  public Tally emptyState() {
    return network.openingState();
  }

  @Override
  public CommandHandler<Hop, Tally> commandHandler() {
    return (tally, hop) -> {
      Network.Step step = network.plan(hop, tally);
      return Effect().persist(tally.apply(step.change())).thenRun(() -> network.finish(hop, step));
    };
  }

  @Override
  public SignalHandler<Tally> signalHandler() {
    return newSignalHandlerBuilder()
        .onSignal(RecoveryCompleted.instance(), tally -> network.started(number, tally))
        .build();
  }
}
