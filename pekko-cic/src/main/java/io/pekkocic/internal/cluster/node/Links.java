package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.cluster.wire.Link;
import io.pekkocic.internal.cluster.wire.Network;
import io.pekkocic.internal.cluster.wire.PacketKind;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One node's links to its coordinator and its peers, and the layout that says who those are. */
final class Links {
  final int self;
  private final Network network;
  private final Map<Integer, Peer> peers = new LinkedHashMap<>();
  private final Map<Integer, Peer> byTag = new HashMap<>();
  private Layout layout = Layout.EMPTY;
  private long summary;

  private long run;
  private @Nullable Link coordinator;
  private boolean welcomed;

  Links(int self, Network network) {
    this.self = self;
    this.network = network;
  }

  long run() {
    return run;
  }

  /** Turns to a later coordinator. What was said to the one before is void. */
  void join(Greeting.Answer answer, Frame.Join first) {
    run = answer.run();
    welcomed = false;
    coordinator =
        network.linkTo(answer.name(), PacketKind.TO_COORDINATOR, PacketKind.tag(run, self));
    coordinator.send(first);
  }

  /** Sends to the coordinator. Until it has sent its layout, frames are dropped: say them again. */
  void tell(Frame frame) {
    if (coordinator != null && welcomed) {
      coordinator.send(frame);
    }
  }

  List<Frame> fromCoordinator(byte[] packet) {
    return coordinator != null && PacketKind.tagOf(packet) == PacketKind.tag(run, self)
        ? coordinator.receive(packet, PacketKind.HEADER_BYTES)
        : List.of();
  }

  /** Queues a packet's frames at its sender. One from a node that the layout lacks is dropped. */
  void fromPeer(byte[] packet) {
    Peer peer = byTag.get(PacketKind.tagOf(packet));
    if (peer != null) {
      peer.frames.addAll(peer.link.receive(packet, PacketKind.HEADER_BYTES));
    }
  }

  Layout layout() {
    return layout;
  }

  boolean isSeated() {
    return layout.seats().containsKey(self);
  }

  /** Takes the next layout, and returns the peers that it no longer has. */
  List<Peer> change(Layout.Change change) {
    layout = layout.after(change);
    welcomed = true;
    List<Peer> gone =
        peers.values().stream().filter(it -> !layout.seats().containsKey(it.id)).toList();
    for (Peer peer : gone) {
      peers.remove(peer.id);
      byTag.remove(PacketKind.tag(peer.id, self));
    }
    layout.seats().forEach(this::connect);
    return gone;
  }

  private void connect(int node, Layout.Seat seat) {
    if (node != self && !peers.containsKey(node)) {
      int tag = PacketKind.tag(self, node);
      Peer peer = new Peer(node, network.linkTo(seat.name(), PacketKind.BETWEEN_NODES, tag));
      peers.put(node, peer);
      byTag.put(PacketKind.tag(node, self), peer);
    }
  }

  Collection<Peer> peers() {
    return peers.values();
  }

  boolean isSeated(Peer peer) {
    return peers.containsKey(peer.id);
  }

  /** Returns a peer that is ready for frames which depend on the layout and the last summary. */
  Peer introducedTo(int node) {
    Peer peer = Objects.requireNonNull(peers.get(node));
    peer.introduce(layout.version(), summary);
    return peer;
  }

  /** Returns the number that the next summary will have. */
  long nextSummary() {
    return summary + 1;
  }

  void send(Frame.Summary next) {
    summary = next.number();
    tell(next);
  }

  /** Sends what is due, and returns true if nothing will be until the next frame. */
  boolean flush(long now) {
    boolean idle = true;
    for (Peer peer : peers.values()) {
      idle &= peer.flush(now);
    }
    if (coordinator != null) {
      coordinator.flush(now);
      idle &= coordinator.isIdle();
    }
    return idle;
  }
}
