package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.protocol.Stamp;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** 64 processes on 4 nodes. Each has a twin that is given the stamps as they were sent. */
class VectorTrafficTest {
  private static final int PROCESSES = 64;
  private static final int NODES = 4;
  private static final int MESSAGES = 20_000;
  private static final int IN_FLIGHT = 256;

  private record Message(int to, Stamp full, Stamp decoded) {}

  @ParameterizedTest(name = "{0}, {1}, a basic checkpoint per {2} sends, seed 1")
  @CsvSource({
    "fi, random, 20, 0.5",
    "fi, random, 1000, 0.2",
    "fi, ring, 20, 0.5",
    "fi, ring, 1000, 0.2",
    "lazy-fi, random, 20, 0.5",
    "fi-clock, random, 20, 0.5",
    "fdas, random, 20, 0.5"
  })
  void decisionsAreThoseOfFullVectorsInFewerBytes(
      String name, String traffic, int pace, double maxShare) throws Exception {
    Random random = new Random(1);
    List<Protocol> processes = create(name);
    List<Protocol> twins = create(name);
    Map<Integer, StampCodec> writers = new HashMap<>();
    Map<Integer, StampCodec> readers = new HashMap<>();
    Queue<Message> inFlight = new ArrayDeque<>();
    Encoder full = new Encoder();
    long bytes = 0;
    int remote = 0;
    int forced = 0;
    for (int i = 0; i < MESSAGES; i++) {
      int from = random.nextInt(PROCESSES);
      int to =
          (from + 1 + (traffic.equals("ring") ? 0 : random.nextInt(PROCESSES - 1))) % PROCESSES;
      if (random.nextInt(pace) == 0) {
        processes.get(from).checkpoint();
        twins.get(from).checkpoint();
      }
      Stamp stamp = processes.get(from).send(to);
      if (from % NODES != to % NODES) {
        int link = from % NODES * NODES + to % NODES;
        Encoder out = new Encoder();
        writers.computeIfAbsent(link, unused -> new StampCodec()).write("p" + from, stamp, out);
        writeInFull(stamp, full);
        bytes += out.size();
        remote++;
        stamp =
            readers
                .computeIfAbsent(link, unused -> new StampCodec())
                .read("p" + from, new Decoder(out.toBytes()));
      }
      inFlight.add(new Message(to, twins.get(from).send(to), stamp));
      if (inFlight.size() > IN_FLIGHT) {
        Message message = inFlight.remove();
        boolean forces = deliver(message.decoded(), processes.get(message.to()));
        assertThat(forces).isEqualTo(deliver(message.full(), twins.get(message.to())));
        assertThat(message.decoded()).isEqualTo(message.full());
        forced += forces ? 1 : 0;
      }
    }
    System.out.printf(
        "%s, %s, 1 in %d: %.1f bytes a stamp, and %.1f in full%n",
        name, traffic, pace, (double) bytes / remote, (double) full.size() / remote);
    assertThat(forced).isPositive();
    assertThat((double) bytes / full.size()).isLessThan(maxShare);
  }

  private static List<Protocol> create(String name) {
    return IntStream.range(0, PROCESSES).mapToObj(Protocols.named(name)::create).toList();
  }

  private static boolean deliver(Stamp stamp, Protocol receiver) {
    boolean forces = receiver.forcesCheckpoint(stamp);
    if (forces) {
      receiver.forcedCheckpoint(stamp);
    }
    receiver.receive(stamp);
    return forces;
  }

  /** The yardstick: every number in as few bytes as it needs. */
  private static void writeInFull(Stamp stamp, Encoder out) {
    out.number(stamp.timestamp()).number(stamp.rows());
    for (int cell = 0; cell < stamp.rows() * stamp.columns(); cell++) {
      out.number(stamp.get(cell / stamp.columns(), cell % stamp.columns()));
    }
  }
}
