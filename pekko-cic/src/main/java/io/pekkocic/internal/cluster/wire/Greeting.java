package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;

/**
 * What a node and its coordinator say outside any link, again and again. The first three bytes are
 * the same in every release: the kind, and the lowest and highest wire version that it can speak.
 */
public sealed interface Greeting {
  /**
   * The node is alive.
   *
   * @param run that of the coordinator to which it has a link, or zero
   */
  record Hello(int node, String name, long run) implements Greeting {}

  /**
   * The answer to one node.
   *
   * @param name where the coordinator's packets go
   * @param run that of the coordinator, or zero while it cannot take the node
   * @param dismissed whether the node has lost its place for good, under that id
   */
  record Answer(int node, String name, long run, boolean dismissed, StoreHealth health)
      implements Greeting {}

  default byte[] toPacket() {
    Encoder out = new Encoder();
    if (this instanceof Hello hello) {
      head(PacketKind.HELLO, out).int32(hello.node()).text(hello.name()).number(hello.run());
    } else if (this instanceof Answer answer) {
      head(PacketKind.ANSWER, out).int32(answer.node()).text(answer.name()).number(answer.run());
      answer.health().write(out.flag(answer.dismissed()));
    }
    return out.toBytes();
  }

  /** Returns the answer to a greeting in another version, which tells its sender only ours. */
  static byte[] versionsOnly() {
    return head(PacketKind.ANSWER, new Encoder()).toBytes();
  }

  /**
   * Reads a packet of the kind {@link PacketKind#HELLO} or {@link PacketKind#ANSWER}.
   *
   * @throws WireException if it is malformed, or its sender cannot speak our version
   */
  static Greeting read(byte[] packet) {
    try {
      Decoder in = new Decoder(packet, 1, packet.length);
      long lowest = in.number();
      long highest = in.number();
      if (Packet.VERSION < lowest || highest < Packet.VERSION) {
        throw WireException.otherVersion(highest);
      }
      return PacketKind.of(packet) == PacketKind.HELLO
          ? new Hello(in.int32(), in.text(), in.number())
          : new Answer(in.int32(), in.text(), in.number(), in.flag(), StoreHealth.read(in));
    } catch (DamageException e) {
      throw WireException.malformed("greeting", e);
    }
  }

  private static Encoder head(PacketKind kind, Encoder out) {
    return out.number(kind.code()).number(Packet.VERSION).number(Packet.VERSION);
  }
}
