package io.pekkocic.internal.keeper;

import io.pekkocic.internal.line.Letter;
import java.util.ArrayList;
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
  private final Group group;
  private final Gate gate;
  private final Frontier frontier;
  private final Membership membership;
  private final Report report;
  private final List<Failure> failures = new ArrayList<>();

  Rollbacks(Group group, Gate gate, Frontier frontier, Membership membership, Report report) {
    this.group = group;
    this.gate = gate;
    this.frontier = frontier;
    this.membership = membership;
    this.report = report;
  }

  void failed(Failure failure) {
    Work work = failure.work();
    if (work != null) {
      work.failed = true;
      if (!work.closed) {
        frontier.closed(work);
      }
    }
    failure.endpoint().established = true;
    failures.add(failure);
    if (gate.close(Gate.Reason.ROLLBACK)) {
      frontier.startRound();
    }
  }

  boolean isUnderWay() {
    return !failures.isEmpty();
  }

  /** Rolls back, if a member has failed and the others have come to rest. */
  void proceed() {
    if (failures.isEmpty() || !frontier.isAtRest()) {
      return;
    }
    Set<Ledger> affected = new LinkedHashSet<>();
    Set<Endpoint> refused = new LinkedHashSet<>();
    for (Failure failure : failures) {
      affected.add(failure.ledger());
      if (failure.refusal()) {
        refused.add(failure.endpoint());
      }
    }
    for (Work undone : frontier.undoFailed()) {
      affected.add(undone.ledger);
      membership.unspawn(undone);
    }
    failures.forEach(this::countAttempt);
    for (Ledger ledger : affected) {
      // An actor that is not admitted yet will be sent to the right checkpoint when it is.
      Endpoint actor = ledger.endpoints.get(ledger.endpoints.size() - 1);
      if (!refused.contains(actor)) {
        actor.give(ledger.isDropped() ? new Order.Halt() : new Order.Restore(ledger.latest, true));
      }
    }
    report.rolledBack(failures.get(0), affected.size());
    failures.clear();
    gate.reopen(Gate.Reason.ROLLBACK);
  }

  private void countAttempt(Failure failure) {
    Letter letter = failure.letter();
    int attempts = group.settings().maxAttempts();
    if (letter != null
        && !failure.refusal()
        && !letter.isVoidIn(group)
        && letter.failed() >= attempts) {
      report.failed(
          "%s failed %d times on a message of %s, which goes to dead letters"
              .formatted(failure.ledger(), attempts, Values.className(letter)),
          failure.cause());
      group.giveUp(letter, failure.ledger());
    }
  }
}
