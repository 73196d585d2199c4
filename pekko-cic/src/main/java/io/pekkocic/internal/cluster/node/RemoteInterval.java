package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Cut;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.line.Interval;

/** Another node's interval, which has sent mail here and is not known to be stored or undone. */
final class RemoteInterval extends Interval implements Origin {
  final Peer peer;
  final long round;
  private final long afterSummary;
  private int unplaced;

  /** Whether its node has undone it or is lost, so that this node is about to undo it too. */
  boolean doomed;

  RemoteInterval(Object group, Peer peer, Frame.Mail first) {
    super(group, first.message().sender(), first.interval(), 0);
    this.peer = peer;
    round = first.round();
    afterSummary = peer.context.summary();
  }

  /** Tells whether its node will put it in this cut, or else refuse the cut. */
  boolean isIn(Cut cut) {
    Cut.Part part = cut.parts().get(peer.id);
    return part != null
        && !doomed
        && round < cut.round()
        && afterSummary < part.summary()
        && !part.leavesOut(member(), serial());
  }

  @Override
  public void addUnplaced(int letters) {
    boolean was = unplaced > 0;
    unplaced += letters;
    if (was != (unplaced > 0)) {
      peer.setUnplaced(serial(), !was);
    }
  }
}
