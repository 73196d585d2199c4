package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Frame.Cut.Purpose;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredEntry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.pekko.actor.ActorRef;

/**
 * Leads the nodes of one epoch through one round at a time. Each starts with a cut, which all must
 * reach. Then either all settle on the line before it, or all undo until nothing more depends on
 * what failed.
 */
final class Rounds {
  private enum Stage {
    IDLE,
    CUTTING,
    SETTLING,
    UNDOING
  }

  private final Links links;
  private final Archive archive;
  private final Placement placement;
  private final Addresses addresses;
  private final Set<ActorRef> nodes = new LinkedHashSet<>();
  private final Set<ActorRef> awaited = new HashSet<>();
  private final List<StoredEntry> changes = new ArrayList<>();
  private final List<Long> undone = new ArrayList<>();

  private Stage stage = Stage.IDLE;
  private Purpose purpose = Purpose.LINE;
  private List<String> moves = List.of();
  private long round;
  private long wantedRound;
  private boolean failed;
  private boolean handOverWanted;

  Rounds(Links links, Archive archive, Placement placement, Addresses addresses, long round) {
    this.links = links;
    this.archive = archive;
    this.placement = placement;
    this.addresses = addresses;
    this.round = round;
  }

  long round() {
    return round;
  }

  Set<ActorRef> nodes() {
    return nodes;
  }

  /** Tells whether nodes may come and go: only between rounds. */
  boolean isIdle() {
    return stage == Stage.IDLE;
  }

  boolean isHandedOver() {
    return isIdle() && purpose == Purpose.HAND_OVER;
  }

  void handOver() {
    handOverWanted = true;
  }

  void broadcast(Frame frame) {
    nodes.forEach(node -> links.send(node, frame));
  }

  void heard(ActorRef node, Frame frame) {
    if (frame instanceof Frame.WantRound wanted) {
      wantedRound = Math.max(wantedRound, wanted.round());
    } else if (frame instanceof Frame.Failed) {
      // A failure during a rollback had no work of its own, and ends with that rollback.
      failed |= isIdle() || purpose != Purpose.ROLLBACK;
    } else if (frame instanceof Frame.Reached reached && reached.round() == round) {
      awaited.remove(node);
    } else if (frame instanceof Frame.Changes changed) {
      changes.addAll(changed.entries());
      awaited.remove(node);
    } else if (frame instanceof Frame.Undone news) {
      undone.addAll(news.intervals());
      awaited.remove(node);
    }
  }

  /** Takes the present round as far as it can go, and begins no other once it has ended. */
  void proceed(long now) {
    if (failed && stage == Stage.CUTTING) {
      rollBack();
    } else if (stage == Stage.CUTTING && !awaited.isEmpty()) {
      placement.placeOverdue(now);
    } else if (stage != Stage.IDLE && awaited.isEmpty()) {
      finishStage(now);
    }
  }

  /** Begins a round if one is due. None may be under way. */
  void beginIfDue(long now) {
    if (failed) {
      rollBack();
    } else if (!isHandedOver()) {
      if (handOverWanted) {
        cut(Purpose.HAND_OVER);
      } else if (now >= placement.moveBy()
          || (wantedRound > round && !archive.isAboutToStore(now))) {
        cut(Purpose.LINE);
      }
    }
  }

  /** Tells whether time alone will call for a step. */
  boolean isWaiting() {
    return !isIdle() || failed || wantedRound > round || placement.moveBy() != Clock.NEVER;
  }

  private void rollBack() {
    failed = false;
    cut(Purpose.ROLLBACK);
  }

  private void cut(Purpose why) {
    purpose = why;
    moves = placement.movable();
    List<String> names = nodes.stream().map(addresses::of).toList();
    begin(Stage.CUTTING, new Frame.Cut(++round, why, names, moves));
  }

  private void finishStage(long now) {
    if (stage == Stage.SETTLING) {
      archive.advance(round, changes);
      changes.clear();
      broadcast(new Frame.Moved());
      placement.move(moves, nodes, now);
      moves = List.of();
      stage = Stage.IDLE;
    } else if (purpose != Purpose.ROLLBACK) {
      begin(Stage.SETTLING, new Frame.Settle());
    } else if (stage == Stage.CUTTING || !undone.isEmpty()) {
      begin(Stage.UNDOING, new Frame.Undo(List.copyOf(undone)));
      undone.clear();
    } else {
      broadcast(new Frame.Resume());
      // Whoever waited for this round still waits for a line.
      wantedRound = Math.max(wantedRound, round + 1);
      stage = Stage.IDLE;
    }
  }

  private void begin(Stage next, Frame order) {
    stage = next;
    awaited.clear();
    awaited.addAll(nodes);
    broadcast(order);
  }

  /** Names a node so that every other node can reach it. */
  interface Addresses {
    String of(ActorRef node);
  }
}
