package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NodeKeeper;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * One node's part under one coordinator, until the group next returns to its line. It follows the
 * coordinator's frames through the steps of each round.
 */
final class Epoch {
  /** What the node as a whole needs to hear. */
  interface Listener {
    /** Members are at rest, and about to start again from the line. */
    void restarts();

    void recovered(Frame.Recovered found);

    /** All work from before this round, as the keeper counts, is stored. */
    void stored(long round, Frame.Stored line);

    void mayGo();
  }

  private final NodeKeeper keeper;
  private final ActorRef self;
  private final ActorRef coordinator;
  private final Listener listener;
  private final ExtendedActorSystem system;
  private final Links coordinatorLink;
  private final Links nodeLinks;
  private final OwnershipRequests holdings;
  private final Router router;
  private final RemoteInbox arrivals;
  private final Queue<Frame> orders = new ArrayDeque<>();
  private final Map<String, ActorRef> addresses = new HashMap<>();

  private boolean welcomed;
  // The keeper counts rounds on from earlier epochs, and the coordinator from its own start.
  private long roundOffset;
  private long wantedRound;
  private Frame.@Nullable Cut cut;
  private List<ActorRef> nodes = List.of();
  private boolean marked;
  private boolean reached;
  private boolean handedOver;
  private boolean leaving;
  private boolean askedToLeave;

  Epoch(
      long number,
      ActorRef coordinator,
      ActorRef self,
      Group group,
      NodeKeeper keeper,
      Entities entities,
      ExtendedActorSystem system,
      Listener listener) {
    this.keeper = keeper;
    this.self = self;
    this.coordinator = coordinator;
    this.listener = listener;
    this.system = system;
    coordinatorLink = new Links(self, Links.WITH_COORDINATOR, number);
    nodeLinks = new Links(self, Links.BETWEEN_NODES, number);
    holdings = new OwnershipRequests(keeper.residents(), new Alarms(group, entities), this::tell);
    router = new Router(group, keeper.residents(), self, nodeLinks, this::tell, this::resolve);
    arrivals = new RemoteInbox(group, keeper.residents());
  }

  long number() {
    return coordinatorLink.epoch();
  }

  /** Tells whether the node has started again from the line. Until then, its work is void. */
  boolean isActive() {
    return welcomed;
  }

  /** Tells whether the coordinator has stored all work, with every member paused. */
  boolean isHandedOver() {
    return handedOver;
  }

  OwnershipRequests holdings() {
    return holdings;
  }

  int processOf(String id) {
    return router.processOf(id);
  }

  void received(ActorRef from, byte[] packet) {
    if (Links.isOfKind(packet, Links.WITH_COORDINATOR)) {
      orders.addAll(coordinatorLink.receive(coordinator, packet));
    } else {
      arrivals.add(from, nodeLinks.receive(from, packet));
    }
  }

  void tell(Frame frame) {
    coordinatorLink.send(coordinator, frame);
  }

  void route(String to, Letter letter, long keeperRound) {
    router.route(to, letter, keeperRound - roundOffset);
  }

  void wantRound(long keeperRound) {
    if (keeperRound > Math.max(wantedRound, keeper.round())) {
      wantedRound = keeperRound;
      tell(new Frame.WantRound(keeperRound - roundOffset));
    }
  }

  /** Gives everything back to the coordinator. Members must be paused for good. */
  void leave() {
    leaving = true;
    holdings.leave();
    wantRound(keeper.round() + 1);
  }

  /** Does what can be done, and returns true if only a packet or a member can change that. */
  boolean proceed(long now) {
    while (!orders.isEmpty() && (welcomed || keeper.isAtRest())) {
      obey(orders.remove());
    }
    if (welcomed) {
      arrivals.deliver(keeper.round() - roundOffset);
      holdings.proceed(now);
      if (cut != null && !reached) {
        approach(cut);
      }
      if (leaving && keeper.isAllStored()) {
        askToLeave();
      }
    }
    boolean idle = nodeLinks.flush(now);
    return coordinatorLink.flush(now) && idle && (cut == null || reached);
  }

  private void askToLeave() {
    if (handedOver) {
      // The next coordinator will never hear of this node, and all that it did is stored.
      listener.mayGo();
    } else if (holdings.isEmpty() && !askedToLeave) {
      askedToLeave = true;
      tell(new Frame.Leave());
    }
  }

  private void obey(Frame order) {
    if (order instanceof Frame.Welcome welcome) {
      listener.restarts();
      welcomed = true;
      roundOffset = keeper.round() - welcome.round();
      keeper.residents().wanted().forEach(holdings::arrived);
    } else if (order instanceof Frame.Recovered found) {
      listener.recovered(found);
    } else if (order instanceof Frame.Grant grant) {
      holdings.granted(grant);
    } else if (order instanceof Frame.Located located) {
      router.located(located);
    } else if (order instanceof Frame.Vacate vacate) {
      holdings.wantedElsewhere(vacate.id());
    } else if (order instanceof Frame.Cut next) {
      enter(next);
    } else if (order instanceof Frame.Settle && cut != null) {
      arrivals.settle(cut.round());
      tell(new Frame.Changes(keeper.settle()));
      holdings.release(cut.moves());
      cut = new Frame.Cut(cut.round(), cut.purpose(), cut.nodes(), List.of());
    } else if (order instanceof Frame.Moved) {
      router.moved();
    } else if (order instanceof Frame.Undo undo) {
      List<Interval> undone = keeper.undo(arrivals.standInsFor(undo.intervals()));
      tell(new Frame.Undone(undone.stream().map(Interval::serial).toList()));
    } else if (order instanceof Frame.Resume) {
      keeper.resume();
      router.resume();
    } else if (order instanceof Frame.Stored stored) {
      handedOver =
          cut != null
              && cut.purpose() == Frame.Cut.Purpose.HAND_OVER
              && stored.round() == cut.round();
      listener.stored(stored.round() + roundOffset, stored);
    } else if (order instanceof Frame.Goodbye) {
      listener.mayGo();
    }
  }

  private void enter(Frame.Cut next) {
    List<ActorRef> present = next.nodes().stream().map(this::resolve).toList();
    for (ActorRef node : nodes) {
      if (!present.contains(node)) {
        nodeLinks.remove(node);
        arrivals.forget(node);
        addresses.values().remove(node);
      }
    }
    nodes = present;
    cut = next;
    marked = false;
    reached = false;
    router.cut(next);
    switch (next.purpose()) {
      case ROLLBACK -> keeper.pauseForRollback();
      case HAND_OVER -> keeper.pauseForGood();
      case LINE -> {}
    }
    keeper.startRound();
  }

  /** Closes this node's side of the round, then waits for the other nodes to close theirs. */
  private void approach(Frame.Cut present) {
    if (!marked) {
      marked =
          present.purpose() == Frame.Cut.Purpose.ROLLBACK
              ? keeper.isAtRest()
              : keeper.hasEndedEarlierRounds() && router.hasSentEarlierRounds();
      if (!marked) {
        return;
      }
      nodes.stream()
          .filter(node -> !node.equals(self))
          .forEach(node -> nodeLinks.send(node, new Frame.Marker(present.round())));
    }
    reached =
        nodes.stream()
            .allMatch(node -> node.equals(self) || arrivals.isCompleteFrom(node, present.round()));
    if (reached) {
      tell(new Frame.Reached(present.round()));
    }
  }

  private ActorRef resolve(String address) {
    return addresses.computeIfAbsent(address, system.provider()::resolveActorRef);
  }
}
