package io.pekkocic.internal.keeper;

import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.roster.Timing;
import io.pekkocic.internal.settings.Clock;
import org.jspecify.annotations.Nullable;

/** Turns what members do on their own threads into the keeper's events. */
final class KeeperIntake implements Intake {
  private static final int CLOCK_STEP = 16;

  private final Keeper keeper;
  private final EventQueue events;
  private final Gate gate;
  private final Nudges nudges;
  private final Retention retention;
  private volatile long wantedRound;
  private volatile int crowdMillis = NO_CROWD;

  KeeperIntake(Keeper keeper, EventQueue events, CommitParts parts) {
    this.keeper = keeper;
    this.events = events;
    gate = parts.gate();
    nudges = parts.nudges();
    retention = parts.retention();
  }

  @Override
  public void join(MemberRecord member, Endpoint actor, Letter first) {
    // Posted first, so that the keeper knows the member before it hears of anything sent to it.
    events.postUrgent(() -> keeper.admit(member, actor, first));
    actor.becomeMember(member);
  }

  @Override
  public void leave(MemberRecord member, Endpoint actor, boolean failed) {
    actor.markStopped(failed);
    events.post(() -> keeper.left(member, actor));
  }

  @Override
  public long round() {
    return gate.round();
  }

  @Override
  public @Nullable IntervalWork open(
      MemberRecord member, Endpoint actor, boolean starting, Timing timing) {
    return gate.open(member, actor, starting, timing);
  }

  @Override
  public void closed(IntervalWork work) {
    if (work.stops()) {
      events.postUrgent(() -> keeper.closed(work));
    } else {
      events.post(() -> keeper.closed(work));
    }
  }

  @Override
  public void failed(Failure failure) {
    failure.ledger().setRestarting(true);
    failure.endpoint().setRefused(failure.refusal());
    events.postUrgent(() -> keeper.failed(failure));
  }

  @Override
  public void mailArrived(MemberRecord member) {
    events.post(() -> keeper.unstored.watchMail(member));
  }

  @Override
  public void commitSoon(long round) {
    if (wantedRound != round) {
      events.postUrgent(() -> keeper.repliesWaitIn(round));
      wantedRound = round;
    }
  }

  @Override
  public void relayNudges() {
    nudges.relay();
  }

  @Override
  public int crowdMillis() {
    return crowdMillis;
  }

  /** Sets that time. It moves in steps, since every member reads it at every turn. */
  void tell(boolean crowded, long now) {
    int millis = crowded ? (int) (now / Clock.MILLISECOND) | (CLOCK_STEP - 1) : NO_CROWD;
    if (millis != crowdMillis) {
      crowdMillis = millis;
    }
  }

  @Override
  public Retention retention() {
    return retention;
  }

  @Override
  public void setAside(
      MemberRecord member, Letter letter, @Nullable Letter trigger, @Nullable String cause) {
    String why = cause != null ? cause : SetAsideLetter.FAILED_EARLIER;
    events.post(() -> keeper.quarantine.takeOver(member, letter, trigger, why));
  }

  @Override
  public void cannotRead(MemberRecord receiver, Letter letter, Throwable cause) {
    events.postUrgent(() -> keeper.quarantine.unreadable(receiver, letter, cause));
  }

  @Override
  public void wantsToReplay(MemberRecord receiver, Letter letter, long index) {
    events.postUrgent(() -> keeper.wantsToReplay(receiver, letter, index));
  }
}
