package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinkTest {
  private static final int SEEDS = Integer.getInteger("wire.seeds", 60);
  private static final long MILLI = 1_000_000;

  private final End a = new End();
  private final End b = new End();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Flying(long due, End to, byte[] packet) {}

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  /** The network drops, duplicates and delays packets, and is cut for a while. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void framesArriveOnceAndInOrderOverALossyNetwork(int seed) {
    Random random = new Random(seed);
    Frames frames = new Frames(random);
    double loss = 0.05 + 0.5 * random.nextDouble();
    int maxDelay = 1 + random.nextInt(random.nextBoolean() ? 3 : 100);
    int cutAt = random.nextInt(300);
    long start = Long.MAX_VALUE - 150 * MILLI; // A nanosecond clock may wrap.
    Queue<Flying> network = new PriorityQueue<>(Comparator.comparingLong(Flying::due));

    for (long tick = 0;
        tick < 300 || !(a.link.isIdle() && b.link.isIdle() && network.isEmpty());
        tick++) {
      assertThat(tick).as("simulated milliseconds").isLessThan(600_000);
      for (End end : List.of(a, b)) {
        for (int i = tick < 300 ? random.nextInt(3) : 0; i > 0; i--) {
          end.send(
              random.nextInt(100) == 0
                  ? Frames.mailOf(bytes(random.nextInt(300_000), random))
                  : frames.next());
        }
        for (byte[] packet : end.flush(start + tick * MILLI)) {
          boolean lost = random.nextDouble() < loss || (cutAt <= tick && tick < cutAt + 100);
          for (int copies = lost ? 0 : random.nextInt(10) == 0 ? 2 : 1; copies > 0; copies--) {
            network.add(new Flying(tick + random.nextInt(maxDelay), end.equals(a) ? b : a, packet));
          }
        }
      }
      while (!network.isEmpty() && network.element().due() <= tick) {
        Flying arrived = network.remove();
        arrived.to().receive(arrived.packet());
      }
    }

    a.assertHasAllFrom(b);
    b.assertHasAllFrom(a);
    assertThat(a.link.resent()).isPositive();
  }

  @Test
  void aLargeFrameGoesAWindowAtATimeWithNothingSentTwice() {
    a.send(Frames.mailOf(bytes(Integer.getInteger("wire.largest", 20_000_000), new Random(1))));
    a.send(new Frame.Leave());

    List<Integer> bursts = new ArrayList<>();
    while (!a.link.isIdle()) {
      List<byte[]> burst = a.flush(0);
      assertThat(a.flush(0)).isEmpty();
      bursts.add(burst.size());
      burst.forEach(b::receive);
      b.flush(bursts.size() * MILLI).forEach(a::receive);
    }

    b.assertHasAllFrom(a);
    assertThat(bursts.subList(0, bursts.size() - 1)).containsOnly(Packet.WINDOW);
    assertThat(a.link.resent()).isZero();
  }

  @Test
  void smallFramesSharePacketsAndAcknowledgementsRideWithReplies() {
    LongStream.range(0, 1_000).mapToObj(Frame.Advance::new).forEach(a::send);
    assertThat(a.packets).isEmpty();
    List<byte[]> packets = a.flush(0);
    assertThat(packets).hasSize(1);
    b.receive(packets.get(0));
    assertThat(b.link.isIdle()).as("owing an acknowledgement").isFalse();
    assertThat(b.flush(0)).isEmpty();

    b.send(new Frame.Leave());
    assertThat(b.flush(0)).hasSize(1).allSatisfy(a::receive);
    assertThat(a.flush(0)).as("the last acknowledgement waits for a reply").isEmpty();
    assertThat(a.flush(9 * MILLI)).isEmpty();
    assertThat(a.flush(10 * MILLI)).hasSize(1).allSatisfy(b::receive);

    assertThat(a.link.isIdle() && b.link.isIdle()).isTrue();
    assertThat(b.flush(Long.MAX_VALUE)).isEmpty();
    b.assertHasAllFrom(a);
  }

  @Test
  void aGapIsFilledAtOnceAndOnlyOnce() {
    List<byte[]> packets = sendMarkers(5);
    List.of(0, 2, 3).forEach(i -> b.receive(packets.get(i)));
    assertThat(b.received).hasSize(1);
    b.flush(0).forEach(a::receive);
    List<byte[]> resent = a.flush(0);

    b.receive(packets.get(4));
    b.flush(0).forEach(a::receive);
    assertThat(a.flush(0)).isEmpty();

    assertThat(resent).hasSize(1).allSatisfy(b::receive);
    b.assertHasAllFrom(a);
  }

  @Test
  void silenceIsProbedWithOnePacketAndBackoffAndOneAnswerBringsTheRest() {
    sendMarkers(10);
    List<Integer> probedAt = new ArrayList<>();
    byte[] probe = {};
    for (int millis = 0; millis < 4_000; millis++) {
      for (byte[] packet : a.flush(millis * MILLI)) {
        probedAt.add(millis);
        probe = packet;
      }
    }
    assertThat(probedAt).containsExactly(40, 120, 280, 600, 1240, 2240, 3240);

    b.receive(probe);
    assertThat(b.flush(0)).isEmpty();
    b.flush(10 * MILLI).forEach(a::receive);
    assertThat(a.flush(4_000 * MILLI)).hasSize(9).allSatisfy(b::receive);
    b.assertHasAllFrom(a);
    assertThat(a.link.resent()).isEqualTo(7 + 9);
  }

  /** Returns a packet for each. */
  private List<byte[]> sendMarkers(int count) {
    List<byte[]> packets = new ArrayList<>();
    for (int round = 0; round < count; round++) {
      a.send(new Frame.Advance(round));
      packets.addAll(a.flush(0));
    }
    return packets;
  }

  private static byte[] bytes(int size, Random random) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }
}
