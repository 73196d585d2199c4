package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Link;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.ActorRef;

/**
 * One actor's links of one kind, in one epoch. Packets travel as plain byte arrays.
 *
 * <p>An epoch lasts until the group loses a node or its coordinator. Each packet names its epoch,
 * so nothing from before a return to the line, or from a downed node, is ever read.
 */
final class Links {
  /** A node's greeting to whoever is the coordinator. It and its answer are outside any link. */
  static final byte HELLO = 0;

  static final byte STORE_HEALTH = 1;
  static final byte BETWEEN_NODES = 2;
  static final byte WITH_COORDINATOR = 3;
  private static final int HEADER = 1 + Long.BYTES;

  private final ActorRef self;
  private final byte[] header;
  private final long epoch;
  private final Map<ActorRef, Link> links = new HashMap<>();
  private final Set<ActorRef> removed = new HashSet<>();

  Links(ActorRef self, byte kind, long epoch) {
    this.self = self;
    this.epoch = epoch;
    header = ByteBuffer.allocate(HEADER).put(kind).putLong(epoch).array();
  }

  static boolean isOfKind(byte[] packet, byte kind) {
    return packet.length >= (kind < BETWEEN_NODES ? 1 : HEADER) && packet[0] == kind;
  }

  static long epochOf(byte[] packet) {
    return ByteBuffer.wrap(packet).getLong(1);
  }

  long epoch() {
    return epoch;
  }

  void send(ActorRef to, Frame frame) {
    if (!removed.contains(to)) {
      linkTo(to).send(frame);
    }
  }

  List<Frame> receive(ActorRef from, byte[] packet) {
    return epochOf(packet) == epoch && !removed.contains(from)
        ? linkTo(from).receive(packet, HEADER)
        : List.of();
  }

  /** Sends what is due, and returns true if nothing will be until the next frame. */
  boolean flush(long now) {
    boolean idle = true;
    for (Link link : links.values()) {
      link.flush(now);
      idle &= link.isIdle();
    }
    return idle;
  }

  /** Ends a link for good: a new one could make no sense of the peer's late packets. */
  void remove(ActorRef peer) {
    links.remove(peer);
    removed.add(peer);
  }

  private Link linkTo(ActorRef peer) {
    return links.computeIfAbsent(peer, to -> new Link(header, packet -> to.tell(packet, self)));
  }
}
