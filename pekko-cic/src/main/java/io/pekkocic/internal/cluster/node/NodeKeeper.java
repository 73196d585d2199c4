package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.Network;
import io.pekkocic.internal.cluster.wire.PacketKind;
import io.pekkocic.internal.cluster.wire.StoreHealth;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.keeper.Keeper;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The keeper of one node's members. If the node loses its place, it joins again under a new id. */
public final class NodeKeeper extends Keeper {
  private final NodeServices services;
  private final LocalMembers members;
  private Participant participant;
  private volatile byte[] hello;
  // Whether the participant has ended, and the next waits for members to come to rest.
  private boolean dismissed;
  private boolean leaving;
  private StoreHealth.State storeState = StoreHealth.State.WELL;
  private long nextReport;
  private long answeredAt;
  private boolean warnedOfSilence;

  public NodeKeeper(GroupServices group, Roster roster, EventQueue events, NodeServices services) {
    super(group, roster, events);
    this.services = services;
    members = new LocalMembers(group, services, roster, membership, parts);
    participant = new Participant(Tenancy.begin(group, services, parts, members), rollbacks);
    hello = helloOf(participant.node().links(), services);
    answeredAt = group.now();
  }

  private static byte[] helloOf(Links links, Network network) {
    return new Greeting.Hello(links.self, network.name(), links.run()).toPacket();
  }

  /** Returns the packet that tells the coordinator that this node is alive. For any thread. */
  public byte[] hello() {
    return hello;
  }

  /** Takes an answer of the coordinator, which may be one that has been replaced. */
  public void answered(Greeting.Answer answer) {
    Links links = participant.node().links();
    if (dismissed
        || answer.node() != links.self
        || (answer.run() != 0 && answer.run() < links.run())) {
      return;
    }
    answeredAt = group.now();
    warnedOfSilence = false;
    if (answer.dismissed()) {
      dismiss();
      return;
    }
    heed(answer.health());
    if (answer.run() > links.run()) {
      participant.join(answer);
      hello = helloOf(links, services);
    }
  }

  private void heed(StoreHealth health) {
    if (health.state() != storeState) {
      storeState = health.state();
      CheckpointException cause = new CheckpointException(health.cause());
      refusal = null;
      switch (storeState) {
        case WELL -> report.reached(0);
        case FAILING -> report.storeFailed("the store is failing, and will be tried again", cause);
        case REFUSING -> refusal = report.storeFailed("the store cannot be used", cause);
      }
    }
    CheckpointException refused = refusal;
    if (refused != null) {
      participant.flushes().failAll(refused);
      members.refuseWaiting(refused);
    }
  }

  /**
   * Takes a packet of one of the node's links.
   *
   * @throws WireException if it cannot be read
   */
  public void received(byte[] packet) {
    if (dismissed) {
      return;
    }
    if (PacketKind.of(packet) == PacketKind.FROM_COORDINATOR) {
      participant.fromCoordinator(packet);
    } else {
      participant.node().links().fromPeer(packet);
    }
  }

  /** Sends a member's letter, whose content is in its stored form, to wherever its receiver is. */
  public void post(String to, Letter letter) {
    if (!dismissed) {
      participant.node().outbox().post(to, letter);
    }
  }

  /** The node has started another entity type. */
  public void typeAdded() {
    if (!dismissed) {
      participant.node().outbox().typeAdded();
    }
  }

  /** Pauses members for good, and stores their work. {@link NodeServices#hasLeft} follows. */
  public void leave() {
    leaving = true;
    gate.close(Gate.Reason.AWAY);
    if (dismissed || refusal != null) {
      services.hasLeft();
    } else {
      participant.leave();
    }
  }

  private void dismiss() {
    dismissed = true;
    participant.end(
        new CheckpointException(
            leaving
                ? "This node left its cluster before all work was stored."
                : "This node lost its place in the group before the work was stored. It may be lost."));
    if (leaving) {
      services.hasLeft();
    } else {
      gate.close(Gate.Reason.AWAY);
      open.startRound();
    }
  }

  /** Gives up all that the node has, so that its actors start again from the stored line. */
  private void startAfresh() {
    if (participant.node().links().isSeated()) {
      report.rolledBack(
          "this node lost its place in the group, and its members returned to the stored line");
    }
    members.evictAll();
    // An actor that was told to stop would otherwise never do so: its order is not repeated.
    List<IntervalWork> stopping =
        frontier.before(Long.MAX_VALUE).stream().filter(IntervalWork::stops).toList();
    frontier.undoAll();
    stopping.forEach(members::finish);
    rollbacks.abandon();
    unstored.take();
    participant = new Participant(Tenancy.begin(group, services, parts, members), rollbacks);
    hello = helloOf(participant.node().links(), services);
    dismissed = false;
    members.wanted().forEach(participant.node().residents()::arrived);
    gate.reopen(Gate.Reason.AWAY);
  }

  @Override
  protected Rest proceed(long now) {
    if (dismissed) {
      if (leaving || !open.isAtRest()) {
        return new Rest(TICK, true);
      }
      startAfresh();
    }
    open.askThoseDue(now);
    if (frontier.mayAdvance()) {
      frontier.examineEnded(work -> membership.isReady(work, this::failed));
    }
    members.proceed(now);
    askForCommits(now);
    long rest = participant.proceed(now);
    parts.throttle().proceed(now, Clock.NEVER, false);
    warnOfSilence(now);
    // Each packet and each letter may bring a turn.
    if (rest >= TICK || now >= nextReport) {
      nextReport = now + TICK / 2;
      reportProgress(participant.oldestAtRisk(), frontier.retained());
    }
    return new Rest(rest, true);
  }

  private void askForCommits(long now) {
    Summaries summaries = participant.summaries();
    if (parts.memory().proceed(frontier.retained())) {
      summaries.follow(gate.round() + 1);
    } else if (parts.memory().isHalfFull(frontier.retained())) {
      participant.wantCommit(now);
    }
    long since = Math.max(participant.oldestAtRisk(), summaries.roundBeganAt());
    if (now - since >= Clock.nanos(group.settings().commitInterval())) {
      summaries.want(gate.round() + 1);
    }
  }

  private void warnOfSilence(long now) {
    if (!warnedOfSilence
        && !leaving
        && now - answeredAt > Clock.nanos(group.settings().claimTimeout())) {
      warnedOfSilence = true;
      report.delayed(
          "no coordinator answers, so nothing is stored. It runs on the oldest node that has the group, which must be reachable");
    }
  }

  @Override
  public void close(CheckpointException cause) {
    participant.flushes().failAll(cause);
  }

  @Override
  protected void admit(MemberRecord member, Endpoint actor, Letter first) {
    members.arrived(member, actor, first);
    if (!dismissed) {
      participant.node().residents().arrived(member.id());
    }
  }

  @Override
  protected void left(MemberRecord member, Endpoint actor) {
    members.left(member, actor);
    if (!dismissed) {
      participant.node().residents().left(member.id());
    }
  }

  @Override
  protected void failed(Failure failure) {
    // An actor that still waits for its state has done nothing to undo.
    if (members.isKept(failure.ledger())) {
      rollbacks.failed(failure);
      participant.undoing().failed();
      if (failure.refusal() && failure.letter() == null) {
        participant.node().residents().stuck(failure.ledger().id());
      }
    }
  }

  @Override
  protected void repliesWaitIn(long round) {
    participant.summaries().want(round + 1);
  }

  @Override
  protected void stopWaitsIn(long round) {
    participant.summaries().want(round + 1);
  }

  @Override
  public void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail) {
    if (dismissed) {
      stored.completeExceptionally(
          new CheckpointException("This node has no place in the group, so it can store nothing."));
    } else {
      participant.flushes().request(stored);
    }
  }

  @Override
  public void forget(String id, CompletableFuture<Void> stored) {
    stored.completeExceptionally(
        new CheckpointException(
            "In a cluster, only an entity can drop its state: have it return member.finished()."));
  }

  @Override
  public List<String> unclaimed() {
    return List.of();
  }

  @Override
  protected void wantsToReplay(MemberRecord member, Letter letter, long index) {
    throw new IllegalStateException("a node holds no recovered letter back");
  }
}
