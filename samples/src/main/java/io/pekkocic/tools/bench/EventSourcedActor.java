package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Hop;
import io.pekkocic.tools.bench.workload.Network;
import io.pekkocic.tools.bench.workload.Tally;
import org.apache.pekko.persistence.typed.PersistenceId;
import org.apache.pekko.persistence.typed.RecoveryCompleted;
import org.apache.pekko.persistence.typed.javadsl.CommandHandler;
import org.apache.pekko.persistence.typed.javadsl.EventHandler;
import org.apache.pekko.persistence.typed.javadsl.EventSourcedBehavior;
import org.apache.pekko.persistence.typed.javadsl.RetentionCriteria;
import org.apache.pekko.persistence.typed.javadsl.SignalHandler;

/** Persists one small event for each message, and sends on when that is durable. */
final class EventSourcedActor extends EventSourcedBehavior<Hop, Tally.Change, Tally> {
  private static final int EVENTS_PER_SNAPSHOT = 1_000;

  private final int number;
  private final Network network;

  EventSourcedActor(int number, Network network) {
    super(PersistenceId.ofUniqueId("actor-" + number));
    this.number = number;
    this.network = network;
  }

  @Override
  public Tally emptyState() {
    return network.openingState();
  }

  @Override
  public CommandHandler<Hop, Tally.Change, Tally> commandHandler() {
    return (tally, hop) -> {
      Network.Step step = network.plan(hop, tally);
      return Effect().persist(step.change()).thenRun(() -> network.finish(hop, step));
    };
  }

  @Override
  public EventHandler<Tally, Tally.Change> eventHandler() {
    return Tally::apply;
  }

  @Override
  public RetentionCriteria retentionCriteria() {
    return RetentionCriteria.snapshotEvery(EVENTS_PER_SNAPSHOT, 2);
  }

  @Override
  public SignalHandler<Tally> signalHandler() {
    return newSignalHandlerBuilder()
        .onSignal(RecoveryCompleted.instance(), tally -> network.started(number, tally))
        .build();
  }
}
