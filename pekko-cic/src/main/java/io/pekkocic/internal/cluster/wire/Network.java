package io.pekkocic.internal.cluster.wire;

/** Carries packets to nodes. It may lose, repeat and reorder them. */
public interface Network {
  /** Returns the name under which this node's packets reach it. */
  String name();

  /** Returns the size of the largest packet that it carries. */
  int packetBytes();

  void send(String name, byte[] packet);

  /** Returns this end of a new link. */
  default Link linkTo(String name, PacketKind kind, int tag) {
    return new Link(kind.header(tag), packetBytes(), packet -> send(name, packet));
  }
}
