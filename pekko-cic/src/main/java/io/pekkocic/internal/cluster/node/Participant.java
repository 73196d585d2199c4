package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.rollback.Rollbacks;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.layers.Layer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** A node under one id: it hands each frame to the protocol that it belongs to, and drives them. */
final class Participant implements Attempts.Listener {
  private static final long ROUND_SPACING = 20 * Clock.MILLISECOND;
  // With all its work stored, a node loses nothing by going unheard.
  private static final long GOODBYE_PATIENCE = 5_000 * Clock.MILLISECOND;

  private final Tenancy node;
  private final GroupServices group;
  private final CommitParts parts;
  private final Links links;
  private final Residents residents;
  private final Outbox outbox;
  private final Summaries summaries;
  private final Attempts attempts;
  private final Undoing undoing;
  private final Flushes flushes;
  private final Caretaker caretaker;

  private List<Layer> base = List.of();
  private long claim;
  private boolean askedToJoinBase;
  private boolean leaving;
  private boolean askedToLeave;
  private long goesAt = Clock.NEVER;

  Participant(Tenancy node, Rollbacks rollbacks) {
    this.node = node;
    group = node.group();
    parts = node.parts();
    links = node.links();
    residents = node.residents();
    outbox = node.outbox();
    summaries = new Summaries(node);
    undoing = new Undoing(node, rollbacks, summaries);
    attempts = new Attempts(node, undoing, this);
    flushes = new Flushes(node, summaries, attempts);
    caretaker = new Caretaker(node);
  }

  Tenancy node() {
    return node;
  }

  Summaries summaries() {
    return summaries;
  }

  Undoing undoing() {
    return undoing;
  }

  Flushes flushes() {
    return flushes;
  }

  void join(Greeting.Answer coordinator) {
    links.join(
        coordinator,
        new Frame.Join(links.isSeated(), node.store().horizon(), node.numbers().end()));
  }

  void fromCoordinator(byte[] packet) {
    links.fromCoordinator(packet).forEach(this::obey);
  }

  private void obey(Frame frame) {
    if (frame instanceof Frame.Prepare prepare) {
      attempts.prepare(prepare);
    } else if (frame instanceof Frame.Committed committed) {
      caretaker.lineIs(committed.line());
      summaries.writeSucceeded();
      attempts.decided(committed.attempt(), committed.line());
    } else if (frame instanceof Frame.Aborted) {
      attempts.abort();
    } else if (frame instanceof Frame.Advance advance) {
      summaries.follow(advance.round());
    } else if (frame instanceof Frame.Welcome welcome) {
      claim = welcome.claim();
      caretaker.lineIs(welcome.line());
      group.report().reached(welcome.line());
      attempts.decided(welcome.attempt(), welcome.line());
    } else if (frame instanceof Frame.Lease lease) {
      node.store().lease(lease.firstKey(), claim);
    } else if (frame instanceof Frame.View view) {
      see(view);
    } else if (frame instanceof Frame.Vacate vacate) {
      residents.vacate(vacate.shard());
    } else if (frame instanceof Frame.Pong pong) {
      flushes.pong(pong.token());
    } else if (frame instanceof Frame.Processes numbers) {
      node.numbers().given(numbers);
    }
  }

  private void see(Frame.View view) {
    Layout before = links.layout();
    boolean newCoordinator = view.change().whole();
    links.change(view.change()).forEach(undoing::gone);
    Layout layout = links.layout();
    boolean sealed =
        !Objects.equals(before.seats().get(links.self), layout.seats().get(links.self));
    base = Objects.requireNonNullElse(view.base(), base);
    node.store().rebase(base, sealed);

    Set<String> changed = layout.shardsChangedSince(before);
    residents.layoutChanged(changed, newCoordinator);
    outbox.layoutChanged(before, changed);
    flushes.layoutChanged(newCoordinator);
    caretaker.layoutChanged(before.counts(), newCoordinator);
    askedToJoinBase &= !sealed && !newCoordinator;
    if (newCoordinator) {
      askedToLeave = false;
      node.numbers().askAgain();
      summaries.send(hasLooseChanges());
    }
  }

  /** Takes a peer's frames, but none that go by a layout which this node has yet to see. */
  private void read(Peer peer) {
    for (Frame frame = peer.frames.peek(); frame != null; frame = peer.frames.peek()) {
      if (frame instanceof Frame.Context context && context.layout() > links.layout().version()) {
        return;
      }
      take(peer, peer.frames.remove());
    }
  }

  private void take(Peer peer, Frame frame) {
    if (frame instanceof Frame.Mail mail) {
      deliver(peer, mail);
    } else if (frame instanceof Frame.Context context) {
      peer.context = context;
    } else if (frame instanceof Frame.WantReceipt wanted) {
      summaries.follow(wanted.round());
      peer.oweReceipt();
    } else if (frame instanceof Frame.Receipt receipt) {
      peer.receipted(receipt);
    } else if (frame instanceof Frame.Undo undo) {
      undoing.asked(peer, undo);
      peer.countTaken();
      peer.oweReceipt();
    } else if (frame instanceof Frame.Undone undone) {
      undoing.answered(peer, undone.step());
    } else if (frame instanceof Frame.Wake wake) {
      residents.wake(wake.id(), peer.context.layout());
    } else if (frame instanceof Frame.Flush flush) {
      flushes.asked(peer, flush.token());
    } else if (frame instanceof Frame.Flushed flushed) {
      flushes.flushed(peer.id, flushed.token());
    }
  }

  private void deliver(Peer peer, Frame.Mail mail) {
    peer.countTaken();
    // Any other mail is sent again, once its sender has seen that the shard has changed hands.
    if (residents.keeps(mail.to(), peer.context.layout())) {
      summaries.follow(mail.round());
      RemoteInterval sender = peer.standIns.get(mail.interval());
      if (sender == null) {
        sender = new RemoteInterval(group, peer, mail);
        peer.standIns.put(mail.interval(), sender);
      }
      residents.accept(mail.to(), new Letter(mail.message(), sender, mail.stamp()), sender);
    }
  }

  @Override
  public void judged(List<BooleanSupplier> obstacles) {
    summaries.judged(obstacles);
  }

  @Override
  public void writeFailed(CheckpointException cause) {
    summaries.writeFailed(String.valueOf(cause.getMessage()));
  }

  @Override
  public void ended() {
    summaries.attemptEnded();
    residents.reviewSoon();
  }

  /** Returns when the oldest work that a crash would lose began, or never. */
  long oldestAtRisk() {
    return Math.min(parts.frontier().oldest(), attempts.oldestLoose());
  }

  private boolean hasLooseChanges() {
    return attempts.oldestLoose() != Clock.NEVER;
  }

  /** Asks for a commit of all work so far, unless one has been asked for. */
  void wantCommit(long now) {
    if ((parts.open().hasOpenedInRound() || hasLooseChanges())
        && now - summaries.roundBeganAt() >= ROUND_SPACING) {
      summaries.want(parts.gate().round() + 1);
    }
  }

  /** Stores all work and gives up the node's place. Members must be paused for good. */
  void leave() {
    leaving = true;
    residents.leave();
    outbox.leave();
    summaries.follow(parts.gate().round() + 1);
  }

  /** Does what is due, and returns for how long nothing more will be unless an event comes. */
  long proceed(long now) {
    links.peers().forEach(this::read);
    if (undoing.proceed(now)) {
      residents.reviewSoon();
    }
    attempts.proceed();
    if (!undoing.isUnderWay() && residents.proceed(now, () -> !hasLooseChanges())) {
      wantCommit(now);
    }
    outbox.proceed(now);
    node.loader().proceed(now);
    caretaker.proceed(now);
    if (node.store().shouldJoinBase() && !askedToJoinBase) {
      askedToJoinBase = true;
      links.tell(new Frame.Release(List.of()));
    }
    if (leaving) {
      goIfStored(now);
    }
    flushes.proceed();
    boolean waits = summaries.proceed(now, hasLooseChanges());
    if (!links.flush(now) || waits || undoing.isUnderWay()) {
      return 2 * Clock.MILLISECOND;
    }
    boolean ticks =
        leaving || oldestAtRisk() != Clock.NEVER || !residents.isIdle() || summaries.hasObstacles();
    return (ticks ? 10 : 100) * Clock.MILLISECOND;
  }

  private void goIfStored(long now) {
    if (!links.isSeated() || now >= goesAt) {
      node.services().hasLeft();
    } else if (!askedToLeave && parts.open().isAtRest() && !undoing.isUnderWay()) {
      if (parts.frontier().size() == 0) {
        residents.saveAllInput();
      }
      if (oldestAtRisk() == Clock.NEVER) {
        askedToLeave = true;
        goesAt = Math.min(goesAt, now + GOODBYE_PATIENCE);
        links.tell(new Frame.Leave());
      } else {
        wantCommit(now);
      }
    }
  }

  /** The node has lost its place, so nothing that is under way can end well. */
  void end(CheckpointException cause) {
    node.jobs().cancel();
    attempts.abort();
    flushes.failAll(cause);
    group.report().writingSince(Clock.NEVER);
  }
}
