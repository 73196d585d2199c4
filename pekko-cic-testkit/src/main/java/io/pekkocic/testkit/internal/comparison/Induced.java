package io.pekkocic.testkit.internal.comparison;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Stamp;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A communication-induced protocol as a contender. */
final class Induced extends Contender {
  private final Protocol[] protocols;
  private final Map<Integer, Stamp> inTransit = new HashMap<>();

  Induced(Workload workload, ProtocolType type) {
    super(workload);
    protocols = new Protocol[workload.processes()];
    Arrays.setAll(protocols, type::create);
  }

  @Override
  void send(int from, int message, int to) {
    Stamp stamp = protocols[from].send(to);
    inTransit.put(message, stamp);
    countStampBytes(size(stamp));
  }

  @Override
  void receive(int to, int message) {
    Stamp stamp = Objects.requireNonNull(inTransit.remove(message));
    if (protocols[to].forcesCheckpoint(stamp)) {
      protocols[to].forcedCheckpoint(stamp);
      countForced(to);
    }
    protocols[to].receive(stamp);
  }

  @Override
  void basicCheckpoint(int process) {
    protocols[process].checkpoint();
  }

  @Override
  boolean wouldRaiseClock(int process) {
    Protocol trial = protocols[process].copy();
    trial.checkpoint();
    return trial.clock() > protocols[process].clock();
  }

  private static int size(Stamp stamp) {
    int bytes = size(stamp.timestamp());
    for (int process = 0, rows = stamp.rows(); process < rows; process++) {
      for (int column = 0; column < stamp.columns(); column++) {
        bytes += size(stamp.get(process, column));
      }
    }
    return bytes;
  }

  private static int size(long number) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(number | 1);
    return (bits + 6) / 7;
  }
}
