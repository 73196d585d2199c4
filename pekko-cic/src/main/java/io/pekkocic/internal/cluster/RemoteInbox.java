package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.LocalMembers;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.apache.pekko.actor.ActorRef;

/** Mail from other nodes, and stand-ins for the intervals that sent it. */
final class RemoteInbox {
  private record Remote(Interval interval, long round) {}

  private final Group group;
  private final LocalMembers residents;
  private final Map<ActorRef, Queue<Frame>> early = new HashMap<>();
  private final Map<ActorRef, Long> markers = new HashMap<>();
  private final Map<Long, Remote> senders = new HashMap<>();

  RemoteInbox(Group group, LocalMembers residents) {
    this.group = group;
    this.residents = residents;
  }

  void add(ActorRef node, List<Frame> frames) {
    early.computeIfAbsent(node, same -> new ArrayDeque<>()).addAll(frames);
  }

  /** Delivers what has come, except mail of a round that this node has not entered yet. */
  void deliver(long round) {
    early.forEach(
        (node, frames) -> {
          for (Frame next = frames.peek(); next != null; next = frames.peek()) {
            if (next instanceof Frame.Marker marker) {
              markers.put(node, marker.round());
            } else if (next instanceof Frame.Mail mail) {
              if (mail.round() > round) {
                return;
              }
              deliver(mail);
            }
            frames.remove();
          }
        });
  }

  private void deliver(Frame.Mail mail) {
    Remote sender =
        senders.computeIfAbsent(
            mail.interval(),
            serial ->
                new Remote(Interval.standIn(group, mail.message().sender(), serial), mail.round()));
    residents.deliver(mail.to(), new Letter(mail.message(), sender.interval(), mail.stamp()));
  }

  /** Tells whether all that this node sent before the round has arrived. */
  boolean isCompleteFrom(ActorRef node, long round) {
    return markers.getOrDefault(node, 0L) >= round;
  }

  /** Puts the other nodes' work from before this round in the line. */
  void settle(long round) {
    List<Interval> passed = new ArrayList<>();
    senders.values().removeIf(sender -> sender.round() < round && passed.add(sender.interval()));
    passed.removeIf(Interval::isUndone);
    passed.forEach(Interval::enterLine);
  }

  /** Returns the stand-ins for those of these intervals that sent mail here. */
  List<Interval> standInsFor(List<Long> serials) {
    return serials.stream()
        .map(senders::get)
        .filter(Objects::nonNull)
        .map(Remote::interval)
        .toList();
  }

  void forget(ActorRef node) {
    early.remove(node);
    markers.remove(node);
  }
}
