package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.HistoryBuilder;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.history.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Plays a scenario under a protocol, making the calls that the runtime would make. */
public final class Simulator {
  /** Past this many steps times processes, the stamps in words would dwarf the history. */
  private static final long MOST_ROWS_DESCRIBED = 1_000_000;

  private final List<String> names;
  private final boolean describesTables;
  private final Map<String, Participant> participants = new HashMap<>();
  private final Map<String, Stamp> inTransit = new HashMap<>();
  private final HistoryBuilder history = History.builder();

  private record Participant(int number, Protocol protocol) {}

  private Simulator(Scenario scenario, ProtocolType type) {
    names = scenario.processes();
    describesTables = (long) scenario.steps().size() * names.size() <= MOST_ROWS_DESCRIBED;
    for (String name : names) {
      int number = participants.size();
      Protocol protocol = type.create(number);
      participants.put(name, new Participant(number, protocol));
      history.checkpoint(name, Checkpoint.Kind.INITIAL, protocol.clock());
    }
  }

  /**
   * Returns what happens: the scenario's steps, with the forced checkpoints, timestamps and stamps
   * that the protocol adds. In a very long history, a stamp shows its timestamp alone.
   */
  public static History run(Scenario scenario, ProtocolType protocol) {
    Simulator simulator = new Simulator(scenario, protocol);
    scenario.steps().forEach(simulator::play);
    return simulator.history.build();
  }

  private void play(Step step) {
    String process = step.process();
    Protocol protocol = participant(process).protocol();
    if (step instanceof Step.Send send) {
      Stamp stamp = protocol.send(participant(send.to()).number());
      inTransit.put(send.message(), stamp);
      history.send(process, send.message(), send.to(), send.message(), describe(protocol, stamp));
    } else if (step instanceof Step.Receive receive) {
      Stamp stamp = Objects.requireNonNull(inTransit.remove(receive.message()));
      if (protocol.forcesCheckpoint(stamp)) {
        protocol.forcedCheckpoint(stamp);
        history.checkpoint(process, Checkpoint.Kind.FORCED, protocol.clock());
      }
      protocol.receive(stamp);
      history.receive(process, receive.message());
    } else {
      protocol.checkpoint();
      history.checkpoint(process, Checkpoint.Kind.BASIC, protocol.clock());
    }
  }

  private String describe(Protocol protocol, Stamp stamp) {
    return describesTables ? protocol.describe(stamp, names::get) : "t=" + stamp.timestamp();
  }

  private Participant participant(String name) {
    return Objects.requireNonNull(participants.get(name));
  }
}
