package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Cut;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.LineFinder;
import io.pekkocic.internal.roster.IntervalWork;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The intervals of one cut, as one node sees them.
 *
 * @param own this node's intervals that the cut holds, oldest first
 * @param remote the other nodes' that it holds, and that have sent mail here
 * @param leftOut what other nodes take to be in the cut, though it cannot be
 * @param obstacles for each thing of this node's own that holds work back, whether it still does
 */
record Selection(
    List<IntervalWork> own,
    List<RemoteInterval> remote,
    Map<String, Long> leftOut,
    List<BooleanSupplier> obstacles) {

  /**
   * Takes all of the cut that depends on nothing outside it. Usually no letter need be read.
   *
   * @param doomed other nodes' work that is lost, and whose dependents have yet to be undone
   */
  static Selection of(Cut cut, Tenancy node, List<RemoteInterval> doomed) {
    Links links = node.links();
    Outbox outbox = node.outbox();
    Cut.Part part = Objects.requireNonNull(cut.parts().get(links.self));
    List<BooleanSupplier> obstacles = new ArrayList<>();
    Set<Interval> outside = new HashSet<>(doomed);

    List<RemoteInterval> remote = new ArrayList<>();
    for (Peer peer : links.peers()) {
      for (RemoteInterval standIn : peer.standIns.values()) {
        if (standIn.isIn(cut)) {
          remote.add(standIn);
        } else if (standIn.round < cut.round()) {
          outside.add(standIn);
        }
      }
    }
    List<IntervalWork> earlier = node.parts().frontier().before(cut.round());
    for (IntervalWork work : earlier) {
      SentMail mail = outbox.sentBy(work);
      if (!work.isReady() || (mail != null && !mail.wasClearIn(part.summary()))) {
        outside.add(work);
        obstacles.add(
            () -> !work.isSettled() && (!work.isReady() || (mail != null && !mail.isClear())));
      } else if (part.leavesOut(work.member(), work.serial())
          || (mail != null && !mail.isHeldWithin(cut))) {
        outside.add(work);
      }
    }

    Map<String, Long> leftOut = new LinkedHashMap<>();
    Consumer<SentMail> declare =
        mail -> {
          Interval interval = mail.interval;
          if (mail.isKnownWithin(cut) && !part.leavesOut(interval.member(), interval.serial())) {
            leftOut.merge(interval.member(), interval.serial(), Math::min);
          }
        };
    for (SentMail mail : outbox.undoneSince(part.summary())) {
      if (mail.round < cut.round()) {
        declare.accept(mail);
        obstacles.add(() -> !mail.isClear());
      }
    }
    if (outside.isEmpty()) {
      return new Selection(earlier, remote, leftOut, obstacles);
    }
    Map<Boolean, List<IntervalWork>> held = LineFinder.byDependence(earlier, outside::contains);
    Objects.requireNonNull(held.get(true)).stream()
        .map(outbox::sentBy)
        .filter(Objects::nonNull)
        .forEach(declare);
    return new Selection(Objects.requireNonNull(held.get(false)), remote, leftOut, obstacles);
  }

  boolean hasSameIntervalsAs(Selection other) {
    return own.equals(other.own) && remote.equals(other.remote);
  }

  void setProposed(boolean proposed) {
    own.forEach(work -> work.setProposed(proposed));
    remote.forEach(standIn -> standIn.setProposed(proposed));
  }
}
