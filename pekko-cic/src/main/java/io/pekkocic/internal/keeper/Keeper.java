package io.pekkocic.internal.keeper;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.commit.Frontier;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.commit.OpenIntervals;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.rollback.Membership;
import io.pekkocic.internal.rollback.Quarantine;
import io.pekkocic.internal.rollback.Rollbacks;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a keeper does alike in one JVM and on a cluster's node. Its caller runs the events that are
 * waiting, then {@link #takeTurn}, and then rests for as long as that says.
 */
public abstract class Keeper {
  /** How long the keeper may rest. An urgent event ends that, and any other if {@code alert}. */
  public record Rest(long nanos, boolean alert) {}

  protected static final long TICK = 10 * Clock.MILLISECOND;
  private static final long NUDGE_TURN = Clock.MILLISECOND / 5;
  private static final long LATE_AFTER = 10_000 * Clock.MILLISECOND;
  private static final int FEW_INTERVALS = 256;

  protected final GroupServices group;
  protected final Roster roster;
  protected final EventQueue events;
  protected final Reports report;
  protected final CommitParts parts;
  protected final Gate gate;
  protected final OpenIntervals open;
  protected final Frontier frontier;
  protected final PendingChanges unstored;
  protected final Membership membership;
  protected final Rollbacks rollbacks;
  protected final Quarantine quarantine;
  final KeeperIntake intake;

  private long basic;
  private long forced;
  private long inputs;
  private List<String> waitingFor = List.of();
  private long namedAt;

  /** Why the group cannot work, if it cannot. */
  protected @Nullable CheckpointException refusal;

  protected Keeper(GroupServices group, Roster roster, EventQueue events) {
    this.group = group;
    this.roster = roster;
    this.events = events;
    report = group.report();
    parts = CommitParts.of(group, work -> events.post(() -> opened(work)));
    gate = parts.gate();
    open = parts.open();
    frontier = parts.frontier();
    unstored = parts.unstored();
    membership = new Membership(group, roster, unstored, parts.nudges());
    quarantine = new Quarantine(group, unstored, parts.nudges());
    rollbacks = new Rollbacks(group, gate, parts.nudges(), frontier, membership, quarantine);
    intake = new KeeperIntake(this, events, parts);
  }

  /** Does what is due after a batch of events. */
  public final Rest takeTurn() {
    Rest rest = proceed(group.now());
    return parts.nudges().proceed() ? new Rest(Math.min(rest.nanos(), NUDGE_TURN), false) : rest;
  }

  protected abstract Rest proceed(long now);

  /** The keeper takes no more turns. */
  public abstract void close(CheckpointException cause);

  protected abstract void admit(MemberRecord member, Endpoint actor, Letter first);

  protected abstract void left(MemberRecord member, Endpoint actor);

  protected abstract void failed(Failure failure);

  protected abstract void repliesWaitIn(long round);

  protected abstract void stopWaitsIn(long round);

  /** A member waits to be let at the recovered letter that follows number {@code index}. */
  protected abstract void wantsToReplay(MemberRecord member, Letter letter, long index);

  public abstract void commit(CompletableFuture<Void> stored, List<Endpoint> startingWithMail);

  public abstract void forget(String id, CompletableFuture<Void> stored);

  public abstract List<String> unclaimed();

  /** Returns the way in for members. For any thread. */
  public final Intake intake() {
    return intake;
  }

  public final Quarantine quarantine() {
    return quarantine;
  }

  public final @Nullable CheckpointException refusal() {
    return refusal;
  }

  private void opened(IntervalWork work) {
    frontier.opened(work);
  }

  final void closed(IntervalWork work) {
    frontier.closed(work);
    basic += work.ending() == IntervalWork.Ending.BASIC ? 1 : 0;
    forced += work.ending() == IntervalWork.Ending.FORCED ? 1 : 0;
    inputs += work.inputs();
    MemberRecord member = work.owner();
    if (member.isCountedAsStopped()
        && work.endpoint() == member.lastAdmitted()
        && !work.endpoint().hasDeparted()) {
      report.stoppedNoMore(member);
    }
    if (work.stops()) {
      stopWaitsIn(work.round());
    }
  }

  protected final void reportProgress(long oldestAtRisk, long retained) {
    long now = group.now();

    if (frontier.size() <= FEW_INTERVALS || now - namedAt >= TICK) {
      waitingFor = frontier.waitingFor();
      namedAt = now;
    }
    report.countSetAside(unstored.setAside().size());
    report.progress(
        new Reports.Progress(oldestAtRisk, retained, waitingFor, basic, forced, inputs));
    GroupSettings settings = group.settings();
    long allowed = Clock.nanos(settings.maxLag()) + Clock.nanos(settings.commitInterval());
    report.stalled(now - oldestAtRisk > allowed + LATE_AFTER, "the stored line is late");
  }
}
