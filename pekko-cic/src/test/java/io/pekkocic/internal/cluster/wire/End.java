package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A link, with what it has been given, has put on the network, and has handed over. */
final class End {
  static final byte[] HEADER = {7, 8, 9};

  final List<byte[]> packets = new ArrayList<>();
  final Link link = new Link(HEADER, Packet.MAX_BYTES, packets::add);
  final List<Frame> sent = new ArrayList<>();
  final List<Frame> received = new ArrayList<>();

  void send(Frame frame) {
    sent.add(frame);
    link.send(frame);
  }

  void receive(byte[] packet) {
    received.addAll(link.receive(packet, HEADER.length));
  }

  /** Flushes, and takes the packets off the network. */
  List<byte[]> flush(long nowNanos) {
    link.flush(nowNanos);
    List<byte[]> flushed = List.copyOf(packets);
    packets.clear();
    for (byte[] packet : flushed) {
      assertThat(packet.length).isLessThanOrEqualTo(60_000);
      assertThat(Arrays.copyOf(packet, HEADER.length)).isEqualTo(HEADER);
    }
    return flushed;
  }

  void assertHasAllFrom(End other) {
    assertThat(Frames.comparable(received)).isEqualTo(Frames.comparable(other.sent));
  }
}
