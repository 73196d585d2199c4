package io.pekkocic.internal.cluster.wire;

import java.nio.ByteBuffer;
import java.util.List;

/** What a packet is for, as its first byte says. Wire version 1 used the codes below 4. */
public enum PacketKind {
  HELLO(4),
  ANSWER(5),
  BETWEEN_NODES(6),
  TO_COORDINATOR(7),
  FROM_COORDINATOR(8),
  UNKNOWN(-1);

  /** The length of a link's header: the kind, and a tag that tells the link from all others. */
  public static final int HEADER_BYTES = 1 + Integer.BYTES;

  private static final List<PacketKind> ALL = List.of(values());
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final int code;

  PacketKind(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }

  public static PacketKind of(byte[] packet) {
    for (PacketKind kind : ALL) {
      int least = kind == HELLO || kind == ANSWER ? 1 : HEADER_BYTES;
      if (packet.length >= least && packet[0] == kind.code) {
        return kind;
      }
    }
    return UNKNOWN;
  }

  /** Returns the tag of packets between a node and another, or a coordinator with this run. */
  public static int tag(long other, int node) {
    return Long.hashCode(((other << Integer.SIZE) + node) * GOLDEN_RATIO);
  }

  public static int tagOf(byte[] packet) {
    return ByteBuffer.wrap(packet).getInt(1);
  }

  public byte[] header(int tag) {
    return ByteBuffer.allocate(HEADER_BYTES).put((byte) code).putInt(tag).array();
  }
}
