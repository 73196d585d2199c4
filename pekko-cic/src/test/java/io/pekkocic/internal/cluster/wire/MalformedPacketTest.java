package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.internal.store.format.Encoder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MalformedPacketTest {
  private static final int ROUNDS = Integer.getInteger("wire.fuzz", 20_000);
  private static final Packet.Ack NO_ACK = new Packet.Ack(0, 0, 0);

  private final End a = new End();
  private final End b = new End();

  @Test
  void anAlteredPacketGivesFramesOrAWireException() {
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      Random random = new Random(seed);
      Frames frames = new Frames(random);
      End from = new End();
      End to = new End();
      try {
        for (int i = 0; i < 3; i++) {
          from.send(frames.next());
          from.send(frames.next());
          byte[] packet = from.flush(0).get(0);
          to.receive(i == seed % 3 ? altered(packet, random) : packet);
          to.flush(0);
        }
      } catch (WireException expected) {
        refused++;
      } catch (RuntimeException | OutOfMemoryError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(refused).isBetween(ROUNDS / 10, ROUNDS * 9 / 10);
  }

  @Test
  void anotherVersionIsNamed() {
    byte[] packet = new Packet(NO_ACK, null).write(End.HEADER);
    packet[End.HEADER.length] = Packet.VERSION + 1;
    assertRefused(packet, "wire version " + (Packet.VERSION + 1), "cannot share a group");
  }

  @Test
  void aMalformedPacketChangesNothing() {
    a.send(new Frame.Vacate("account-1"));
    byte[] packet = a.flush(0).get(0);
    for (int length = 0; length < packet.length; length++) {
      assertRefused(Arrays.copyOf(packet, length), "malformed packet");
    }
    assertRefused(new Packet(new Packet.Ack(1, 0, 0), null).write(End.HEADER), "never sent");
    assertRefused(new Packet(new Packet.Ack(0, 1, 0), null).write(End.HEADER), "never sent");
    assertRefused(new Packet(new Packet.Ack(0, 0, 1), null).write(End.HEADER), "never sent");
    assertRefused(slice(Packet.WINDOW, new byte[1]), "too far ahead");
    assertRefused(slice(0, new byte[Packet.MAX_BYTES]), "bytes");
    assertThat(b.link.isIdle()).isTrue();

    b.receive(packet);
    b.assertHasAllFrom(a);
  }

  @Test
  void nothingIsDeliveredAfterAMalformedFrame() {
    a.send(new Frame.Leave());
    assertRefused(
        slice(0, new Encoder().number(FrameReader.MAX_FRAME_BYTES + 1L).toBytes()),
        "malformed frame",
        "at most");
    assertRefused(a.flush(0).get(0), "malformed frame");
  }

  @Test
  void aClaimedLengthAloneTakesNoMemory() {
    List<End> ends = Stream.generate(End::new).limit(1_000).toList();
    byte[] start = new Encoder().number(FrameReader.MAX_FRAME_BYTES).number(0).toBytes();
    ends.forEach(end -> end.receive(slice(0, start)));
    assertThat(ends).allMatch(end -> end.received.isEmpty());
  }

  private void assertRefused(byte[] packet, String... words) {
    assertThatThrownBy(() -> b.receive(packet))
        .isInstanceOf(WireException.class)
        .hasMessageContainingAll(words);
  }

  private static byte[] slice(long number, byte[] payload) {
    return new Packet(NO_ACK, new Packet.Data(number, 1, payload)).write(End.HEADER);
  }

  private static byte[] altered(byte[] packet, Random random) {
    byte[] bytes = packet.clone();
    for (int i = random.nextInt(3); i >= 0; i--) {
      int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 60));
      switch (random.nextInt(3)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
        default ->
            Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(11)), (byte) -1);
      }
    }
    return bytes;
  }
}
