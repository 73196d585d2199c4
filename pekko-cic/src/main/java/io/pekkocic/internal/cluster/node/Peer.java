package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Link;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Another node, with the link to it and what has passed over that. */
final class Peer {
  final int id;
  final Link link;

  // What this node has sent.
  private long layoutSaid = -1;
  private long summarySaid = -1;
  private long sent;
  private long askedFor;
  private long receipted;
  private Set<Long> unplacedThere = Set.of();

  /** Whether a summary has waited for its receipt in vain, and none has come since. */
  boolean late;

  // What it has sent.
  final Queue<Frame> frames = new ArrayDeque<>();
  final Map<Long, RemoteInterval> standIns = new LinkedHashMap<>();
  Frame.Context context = new Frame.Context(0, 0);
  private final Set<Long> unplacedHere = new LinkedHashSet<>();
  private long taken;
  private boolean owesReceipt;
  private boolean reportedUnplaced;

  Peer(int id, Link link) {
    this.id = id;
    this.link = link;
  }

  /** Says what the next frames are based on, unless that has been said. */
  void introduce(long layout, long summary) {
    if (layout != layoutSaid || summary != summarySaid) {
      layoutSaid = layout;
      summarySaid = summary;
      link.send(new Frame.Context(layout, summary));
    }
  }

  /** Sends a frame that receipts count, and returns the count that covers it. */
  long sendCounted(Frame frame) {
    link.send(frame);
    return ++sent;
  }

  /** Tells whether the peer has put an interval's frames, up to this count, where they belong. */
  boolean hasPlaced(long count, long serial) {
    return receipted >= count && (unplacedThere.isEmpty() || !unplacedThere.contains(serial));
  }

  void askForReceipt(long count, long round) {
    if (askedFor < count) {
      askedFor = sent;
      link.send(new Frame.WantReceipt(round));
    }
  }

  void receipted(Frame.Receipt receipt) {
    receipted = receipt.count();
    unplacedThere = Set.copyOf(receipt.unplaced());
    late = false;
  }

  void countTaken() {
    taken++;
  }

  void oweReceipt() {
    owesReceipt = true;
  }

  void setUnplaced(long serial, boolean unplaced) {
    if (unplaced) {
      unplacedHere.add(serial);
    } else {
      unplacedHere.remove(serial);
      owesReceipt |= reportedUnplaced;
    }
  }

  /** Sends what is due, and returns true if nothing will be until the next frame. */
  boolean flush(long now) {
    if (owesReceipt) {
      owesReceipt = false;
      reportedUnplaced = !unplacedHere.isEmpty();
      link.send(new Frame.Receipt(taken, List.copyOf(unplacedHere)));
    }
    link.flush(now);
    return link.isIdle();
  }
}
