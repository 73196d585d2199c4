package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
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
final class Rollbacks {

  private final Gate gate;
  private final Frontier frontier;
  private final Membership membership;
  private final Quarantine quarantine;
  private final GroupMonitor report;
  private final List<Failure> failures = new ArrayList<>();
  private final Set<MemberRecord> affected = new LinkedHashSet<>();

  Rollbacks(
      Group group, Gate gate, Frontier frontier, Membership membership, Quarantine quarantine) {

    this.gate = gate;
    this.frontier = frontier;
    this.membership = membership;
    this.quarantine = quarantine;
    report = group.report();
  }

  /** Notes a failure and closes the gate. Returns true if it was open, so that a round is due. */
  boolean failed(Failure failure) {
    IntervalWork work = failure.work();
    if (work != null) {
      work.failed = true;
      if (!work.closed) {
        frontier.closed(work);
      }
    }
    failure.endpoint().established = true;
    failures.add(failure);
    return gate.close(Gate.Reason.ROLLBACK);
  }

  boolean isUnderWay() {
    return !failures.isEmpty();
  }

  /** Undoes failed work and whatever depends on it or on {@code others}. All must be at rest. */
  List<Interval> undo(Collection<Interval> others) {
    List<IntervalWork> undone = frontier.undoFailedAnd(others);
    for (IntervalWork work : undone) {
      affected.add(work.ledger);
      membership.unspawn(work);
    }
    return undone.stream().map(IntervalWork::interval).toList();
  }

  /** Sends the members whose work was undone back to their checkpoints, and lets all go on. */
  void resume() {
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
        ledger.restarting = true;
        actor.give(
            ledger.isDropped()
                ? new KeeperRequest.Halt()
                : new KeeperRequest.Restore(ledger.latest, true));
      }
    }
    if (!failures.isEmpty()) {
      report.rolledBack(failures.get(0), affected.size());
    } else if (!affected.isEmpty()) {
      report.rolledBack(affected.size() + " rolled back after a member failed on another node");
    }
    abandon();
  }

  /** Ends the rollback without orders, and opens the gate. */
  void abandon() {
    failures.clear();
    affected.clear();
    gate.reopen(Gate.Reason.ROLLBACK);
  }
}
