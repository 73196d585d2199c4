package io.pekkocic.internal.rollback;

import io.pekkocic.internal.commit.SetAsideLetters;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayDeque;
import java.util.List;

/**
 * Deals with the members of one JVM that have had no actor for {@code recovery.claim-timeout}.
 * Nobody waits for them any more, and those that hold nothing are dropped.
 */
public final class Vacancies {
  private static final int NAMED_MEMBERS = 10;

  private record Vacancy(MemberRecord ledger, Endpoint lastActor, long deadline) {}

  private final GroupServices group;
  private final Roster roster;
  private final Membership membership;
  private final SetAsideLetters setAside;
  private final long timeout;
  private final ArrayDeque<Vacancy> vacancies = new ArrayDeque<>();
  private long claimDeadline = Clock.NEVER;

  public Vacancies(
      GroupServices group, Roster roster, Membership membership, SetAsideLetters setAside) {
    this.group = group;
    this.roster = roster;
    this.membership = membership;
    this.setAside = setAside;
    timeout = Clock.nanos(group.settings().claimTimeout());
  }

  public void lineLoaded() {
    claimDeadline = group.now() + timeout;
  }

  public void left(MemberRecord ledger, Endpoint actor) {
    // A member's child lives as long as its parent says.
    boolean ownLife = ledger.parent() == null && !ledger.isDropped();
    if (ownLife && (!ledger.offspring().isEmpty() || !holdsSomething(ledger))) {
      vacancies.add(new Vacancy(ledger, actor, group.now() + timeout));
    }
  }

  public long nextDeadline() {
    return Math.min(
        claimDeadline, vacancies.isEmpty() ? Clock.NEVER : vacancies.element().deadline());
  }

  public void proceed(long now) {
    if (now >= claimDeadline) {
      claimDeadline = Clock.NEVER;
      endClaims();
    }
    for (int i = vacancies.size(); i > 0 && vacancies.element().deadline() <= now; i--) {
      Vacancy vacancy = vacancies.remove();
      MemberRecord ledger = vacancy.ledger();
      if (ledger.endpoint() != vacancy.lastActor()
          || ledger.isDropped()
          || ledger.parent() != null) {
        continue;
      }
      ledger.setExpected(false);
      if (ledger.lastInterval() != null) {
        vacancies.add(new Vacancy(ledger, vacancy.lastActor(), now + timeout));
      } else if (!vacancy.lastActor().hasFailed()) {
        dropIfEmpty(ledger);
      }
    }
  }

  private void endClaims() {
    for (MemberRecord ledger : roster.withoutActor()) {
      if (ledger.parent() == null && ledger.endpoint() == null) {
        ledger.setExpected(false);
        // Under Checkpointed.actor, even a member with no state must know that it has started.
        if (ledger.latest().saved().context() == null) {
          dropIfEmpty(ledger);
        }
      }
    }
    List<String> ids = roster.unclaimed();
    if (!ids.isEmpty()) {
      group
          .report()
          .delayed(
              "no actor has started for %d stored members, among them %s. Their state and mail are kept: start them, or drop those with CheckpointGroup.forget"
                  .formatted(
                      ids.size(), ids.stream().limit(NAMED_MEMBERS).map(LogText::quote).toList()));
    }
  }

  private void dropIfEmpty(MemberRecord ledger) {
    if (isEmpty(ledger)) {
      membership.forget(ledger);
    }
  }

  private boolean isEmpty(MemberRecord ledger) {
    return !ledger.hasActor()
        && !holdsSomething(ledger)
        && !ledger.isAddressedById()
        && !ledger.hasMail()
        && !setAside.hasAnyFor(ledger)
        && ledger.offspring().stream().allMatch(this::isEmpty);
  }

  private static boolean holdsSomething(MemberRecord ledger) {
    SavedState saved = ledger.latest().saved();
    return saved.state() != null
        || !saved.stash().isEmpty()
        || saved.items().stream().anyMatch(item -> item.kind().equals(SavedContext.STASH));
  }
}
