package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.keeper.Keeper;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.format.StoredEntry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/**
 * The keeper of one node's share of a group. It moves no line by itself: rounds, lines and
 * rollbacks are the whole cluster's, and {@link Peers} calls for each of their steps, on the
 * keeper's thread.
 */
public final class NodeKeeper extends Keeper {
  /** What waits for the line before {@code round} to be stored. */
  private record Settled(long round, long oldest, List<Runnable> held, long heldBytes) {}

  private final Peers peers;
  private final LocalMembers residents;
  private final ArrayDeque<Settled> settled = new ArrayDeque<>();
  private long heldCount;

  NodeKeeper(Group group, BiFunction<Group, NodeKeeper, Peers> peersOf) {
    super(group, group.roster(), group.events());
    peers = peersOf.apply(group, this);
    residents = new LocalMembers(group, membership, unstored, peers);
  }

  Peers peers() {
    return peers;
  }

  /** Runs a task on the keeper's thread. For any thread. */
  public void execute(Runnable task) {
    events.postUrgent(task);
  }

  public LocalMembers residents() {
    return residents;
  }

  public long round() {
    return gate.round();
  }

  public void startRound() {
    open.startRound();
  }

  /** Tells whether all work from before the present round could be in a line. */
  public boolean hasEndedEarlierRounds() {
    return frontier.hasEndedBeforeRound(
            gate.round(), work -> membership.isReady(work, this::failed))
        && !rollbacks.isUnderWay();
  }

  /** Moves the line to the start of the present round, and returns the members that changed. */
  public List<StoredEntry> settle() {
    long round = gate.round();
    frontier.advance(closed -> closed.round() < round, this::passed);
    Draft draft = unstored.take();
    settled.add(new Settled(round, draft.oldest(), draft.held(), draft.heldBytes()));
    heldCount += draft.held().size();
    return residents.settled(draft);
  }

  private void passed(IntervalWork work) {
    unstored.passed(work, Objects.requireNonNull(work.checkpoint()));
    if (work.stops()) {
      residents.finish(work);
    }
  }

  /** Notes that the line before {@code round} is stored, which completes these commits. */
  public void stored(
      long round, LineStore.Receipt receipt, Duration time, List<CompletableFuture<Void>> commits) {
    List<Runnable> held = new ArrayList<>();
    while (!settled.isEmpty() && settled.element().round() <= round) {
      Settled line = settled.remove();
      held.addAll(line.held());
      parts.retention().release(line.heldBytes());
    }
    heldCount -= held.size();
    reportProgress(oldestAtRisk(), retained());
    if (receipt.line() > 0) {
      report.committed(receipt, time);
    }
    group.release(held, commits);
  }

  /** Tells whether a crash would lose nothing that was done here. */
  public boolean isAllStored() {
    return frontier.size() == 0
        && open.isAtRest()
        && settled.stream().allMatch(line -> line.oldest() == Clock.NEVER);
  }

  /** Keeps members from beginning new work until {@link #resume}. */
  public void pauseForRollback() {
    gate.close(Gate.Reason.ROLLBACK);
  }

  /** Keeps members from beginning new work until {@link #restart}. */
  public void pauseForGood() {
    gate.close(Gate.Reason.AWAY);
  }

  public boolean isAtRest() {
    return open.isAtRest();
  }

  /** Undoes what failed here or depends on {@code remote}, and returns what that was. */
  public List<Interval> undo(Collection<Interval> remote) {
    return rollbacks.undo(remote);
  }

  public void resume() {
    rollbacks.resume();
  }

  /**
   * Gives up all that this node has, so that its actors start again from what the coordinator
   * grants. Members must be paused and at rest.
   */
  public void restart(boolean staysPaused) {
    residents.evictAll();
    List<IntervalWork> undone = frontier.undoAll();
    // An actor that was told to stop would otherwise never do so: its order is not repeated.
    undone.stream().filter(work -> work.stops()).forEach(residents::finish);
    rollbacks.abandon();
    parts
        .retention()
        .release(
            unstored.take().heldBytes() + settled.stream().mapToLong(Settled::heldBytes).sum());
    settled.clear();
    heldCount = 0;
    if (!staysPaused) {
      gate.reopen(Gate.Reason.AWAY);
    }
  }

  /** Stops the actors that wait for their state, and fails commits until {@link #accept}. */
  public void refuse(CheckpointException cause) {
    refusal = cause;
    residents.refuseWaiting(cause);
  }

  public boolean isRefusing() {
    return refusal != null;
  }

  public void accept() {
    refusal = null;
  }

  @Override
  protected Rest proceed(long now) {
    open.askThoseDue(now);
    parts.memory().proceed(retained());
    if (now - frontier.oldest() >= Clock.nanos(group.settings().commitInterval())
        || (frontier.size() > 0 && parts.memory().isHalfFull(frontier.retained()))) {
      peers.wantRound(frontier.oldestRound() + 1);
    }
    long quiet = peers.proceed(now);
    reportProgress(oldestAtRisk(), retained());
    parts.throttle().proceed(now, Clock.NEVER, false);
    boolean ticks =
        frontier.size() > 0 || parts.memory().isPaused() || gate.isClosedFor(Gate.Reason.LAG);
    return new Rest(ticks ? Math.min(quiet, TICK) : quiet, true);
  }

  private long oldestAtRisk() {
    long oldest = frontier.oldest();
    for (Settled line : settled) {
      if (line.oldest() != Clock.NEVER) {
        return Math.min(oldest, line.oldest());
      }
    }
    return oldest;
  }

  private long retained() {
    return frontier.retained() + heldCount;
  }

  @Override
  public void close(CheckpointException cause) {
    peers.close();
  }

  @Override
  protected void admit(MemberRecord ledger, Endpoint actor, Letter first) {
    residents.arrived(ledger, actor, first);
    peers.arrived(ledger.id());
  }

  @Override
  protected void left(MemberRecord ledger, Endpoint actor) {
    residents.left(ledger, actor);
    peers.left(ledger.id());
  }

  @Override
  protected void failed(Failure failure) {
    // An actor that still waits for its state has done nothing to undo.
    if (residents.isKept(failure.ledger())) {
      rollbacks.failed(failure);
      peers.failed();
      if (failure.refusal() && failure.letter() == null) {
        peers.stuck(failure.ledger().id());
      }
    }
  }

  @Override
  protected void repliesWaitIn(long round) {
    peers.wantRound(round + 1);
  }

  @Override
  protected void stopWaitsIn(long round) {
    peers.wantRound(round + 1);
  }

  @Override
  public void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail) {
    peers.commit(stored);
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
  protected void wantsToReplay(MemberRecord ledger, Letter letter, long index) {
    throw new IllegalStateException("a node holds no recovered letter back");
  }
}
