package io.pekkocic.tools.bench;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.tools.bank.Transfer;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * What a protocol alone costs for each message, under JMH: {@code java -cp samples/target/cic.jar
 * org.openjdk.jmh.Main}.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
// The first touch of a page can cost more than all the messages that fit in it.
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 2, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls the set-up.
public class ProtocolBenchmark {
  private static final int MESSAGES_PER_CHECKPOINT = 1_000;

  /** The protocol's name. */
  @Param({
    "uncoordinated",
    "bcs",
    "pi",
    "lazy-pi",
    "fi-clock",
    "fi",
    "lazy-fi",
    "fine",
    "lazy-fine",
    "fdas"
  })
  public String protocol;

  /** The size of the group. */
  @Param({"64", "1024"})
  public int processes;

  private Protocol[] group;
  private int[] sinceCheckpoint;
  private Transfer transfer;

  /** Creates the benchmark, for JMH. */
  public ProtocolBenchmark() {}

  /** Makes a group whose processes have all heard of each other. */
  @Setup
  public void setUp() {
    group = new Protocol[processes];
    Arrays.setAll(group, Protocols.named(protocol, getClass().getClassLoader())::create);
    sinceCheckpoint = new int[processes];
    transfer = Transfer.origin(0, Long.MAX_VALUE, 1);
    for (int i = 0; i < 20 * processes; i++) {
      sendAndReceive();
    }
  }

  /** A send by a random process that has no news since its last one. */
  @Benchmark
  public Stamp send() {
    int from = transfer.to();
    transfer = transfer.next(processes);
    return group[from].send(transfer.to());
  }

  /**
   * One hop of a random chain, with its share of basic and forced checkpoints. A receive cannot be
   * timed alone: its cost lies in the news that sends and checkpoints bring.
   */
  @Benchmark
  public Stamp sendAndReceive() {
    Stamp stamp = send();
    int to = transfer.to();
    if (group[to].forcesCheckpoint(stamp)) {
      group[to].forcedCheckpoint(stamp);
      sinceCheckpoint[to] = 0;
    }
    group[to].receive(stamp);
    if (++sinceCheckpoint[to] == MESSAGES_PER_CHECKPOINT) {
      group[to].checkpoint();
      sinceCheckpoint[to] = 0;
    }
    return stamp;
  }
}
