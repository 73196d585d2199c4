package io.pekkocic.internal.rollback;

import io.pekkocic.internal.commit.Frontier;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Undoes the work of failed members and of their dependents.
 *
 * <p>Everyone else first takes a checkpoint and waits at the gate. So live state counts as a
 * checkpoint, and no message is handled while it is decided which ones were never sent.
 */
public final class Rollbacks {

  private final Gate gate;
  private final Nudges nudges;
  private final Frontier frontier;
  private final Membership membership;
  private final Quarantine quarantine;
  private final Reports report;
  private final List<Failure> failures = new ArrayList<>();
  private final Set<MemberRecord> affected = new LinkedHashSet<>();

  public Rollbacks(
      GroupServices group,
      Gate gate,
      Nudges nudges,
      Frontier frontier,
      Membership membership,
      Quarantine quarantine) {
    this.gate = gate;
    this.nudges = nudges;
    this.frontier = frontier;
    this.membership = membership;
    this.quarantine = quarantine;
    report = group.report();
  }

  /** Notes a failure and closes the gate. Returns true if it was open, so that a round is due. */
  public boolean failed(Failure failure) {
    IntervalWork work = failure.work();
    if (work != null) {
      work.markFailed();
      if (!work.isClosed()) {
        frontier.closed(work);
      }
    }
    failure.endpoint().markEstablished();
    failures.add(failure);
    return gate.close(Gate.Reason.ROLLBACK);
  }

  public boolean isUnderWay() {
    return !failures.isEmpty();
  }

  /** Undoes failed work and whatever depends on it or on {@code others}. All must be at rest. */
  public List<Interval> undo(Collection<Interval> others) {
    List<IntervalWork> undone = frontier.undoFailedAnd(others);
    for (IntervalWork work : undone) {
      affected.add(work.owner());
      membership.unspawn(work);
    }
    return List.copyOf(undone);
  }

  /** Sends the members whose work was undone back to their checkpoints, and lets all go on. */
  public void resume() {
    Set<Endpoint> refused = new LinkedHashSet<>();
    for (Failure failure : failures) {
      affected.add(failure.ledger());
      quarantine.countAttempt(failure);
      if (failure.refusal()) {
        refused.add(failure.endpoint());
      }
    }
    for (MemberRecord ledger : affected) {
      // An actor that is not admitted yet will be sent to the right checkpoint when it is.
      Endpoint actor = ledger.lastAdmitted();
      if (actor != null && !refused.contains(actor)) {
        ledger.setRestarting(true);
        nudges.give(
            actor,
            ledger.isDropped()
                ? new KeeperRequest.Halt()
                : new KeeperRequest.Restore(ledger.latest(), true));
      }
    }
    if (!failures.isEmpty()) {
      report.rolledBack(failures.get(0), affected.size());
    } else if (!affected.isEmpty()) {
      report.rolledBack(
          affected.size() + " rolled back: they depended on work that another node has lost");
    }
    abandon();
  }

  /** Ends the rollback without orders, and opens the gate. */
  public void abandon() {
    failures.clear();
    affected.clear();
    gate.reopen(Gate.Reason.ROLLBACK);
  }
}
