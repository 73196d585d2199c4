package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.LocalMembers;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.ActorRef;

/**
 * Gets members' letters to the nodes that keep their receivers, in order.
 *
 * <p>A member moves with a line. Mail from before that round still goes to its old node, and so
 * into the line; later mail waits here until the move is done.
 */
final class Router {
  private record Waiting(Letter letter, long round) {}

  private final Group group;
  private final LocalMembers residents;
  private final ActorRef self;
  private final Links nodes;
  private final Consumer<Frame> coordinator;
  private final Function<String, ActorRef> resolve;

  private final Map<String, ActorRef> locations = new HashMap<>();
  private final Map<String, Integer> processes = new ConcurrentHashMap<>();
  private final Map<String, List<Waiting>> waiting = new HashMap<>();
  private final Set<String> moving = new HashSet<>();
  private final List<Frame.Located> foundWhileFrozen = new ArrayList<>();
  private long round;
  private boolean frozen;

  Router(
      Group group,
      LocalMembers residents,
      ActorRef self,
      Links nodes,
      Consumer<Frame> coordinator,
      Function<String, ActorRef> resolve) {
    this.group = group;
    this.residents = residents;
    this.self = self;
    this.nodes = nodes;
    this.coordinator = coordinator;
    this.resolve = resolve;
  }

  /** For any thread. */
  int processOf(String id) {
    return processes.getOrDefault(id, 0);
  }

  void route(String to, Letter letter, long sentIn) {
    if (tryForward(to, letter, sentIn)) {
      return;
    }
    List<Waiting> queue = waiting.computeIfAbsent(to, id -> new ArrayList<>());
    if (queue.isEmpty() && !locations.containsKey(to)) {
      coordinator.accept(new Frame.Locate(to));
    }
    queue.add(new Waiting(letter, sentIn));
  }

  void located(Frame.Located found) {
    if (frozen) {
      // Mail that left now might arrive after its receiver has heard what is undone.
      foundWhileFrozen.add(found);
      return;
    }
    locations.put(found.id(), resolve.apply(found.node()));
    if (!moving.contains(found.id())) {
      processes.put(found.id(), found.process());
    }
    flush(found.id());
  }

  /** Comes before members may enter the round. */
  void cut(Frame.Cut cut) {
    round = cut.round();
    moving.addAll(cut.moves());
    cut.moves().forEach(processes::remove);
    moving.forEach(this::flush);
    frozen = cut.purpose() == Frame.Cut.Purpose.ROLLBACK;
  }

  void resume() {
    frozen = false;
    foundWhileFrozen.forEach(this::located);
    foundWhileFrozen.clear();
  }

  void moved() {
    for (String id : moving) {
      if (locations.remove(id) != null && waiting.containsKey(id)) {
        coordinator.accept(new Frame.Locate(id));
      }
    }
    moving.clear();
  }

  /** Tells whether all mail from before the present round is on its way. */
  boolean hasSentEarlierRounds() {
    return waiting.values().stream().flatMap(List::stream).allMatch(mail -> mail.round() >= round);
  }

  private void flush(String id) {
    List<Waiting> queue = waiting.remove(id);
    if (queue == null) {
      return;
    }
    for (Waiting mail : queue) {
      if (!tryForward(id, mail.letter(), mail.round())) {
        waiting.computeIfAbsent(id, same -> new ArrayList<>()).add(mail);
      }
    }
  }

  private boolean tryForward(String to, Letter letter, long sentIn) {
    ActorRef node = locations.get(to);
    if (node == null || (sentIn >= round && moving.contains(to))) {
      return false;
    }
    if (letter.isVoidIn(group)) {
      return true;
    }
    if (node.equals(self)) {
      residents.deliver(to, letter);
    } else {
      Interval origin = Objects.requireNonNull(letter.originIn(group));
      nodes.send(
          node,
          new Frame.Mail(
              to,
              (StoredMessage) letter.content(),
              sentIn,
              origin.serial(),
              Objects.requireNonNull(letter.stamp())));
    }
    return true;
  }
}
