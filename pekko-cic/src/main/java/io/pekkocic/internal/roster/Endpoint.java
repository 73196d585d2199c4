package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.ReadInbox;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One actor with the stamping mailbox, as other threads see it. Until its behavior has started,
 * nobody knows whether it is a member or an outsider.
 *
 * <p>It is its own inbox, and copies what a sender needs of its member, so that a send touches this
 * one object of the receiver's.
 */
public abstract class Endpoint extends ReadInbox {
  private static final AtomicReferenceFieldUpdater<Endpoint, KeeperRequest> ORDER =
      AtomicReferenceFieldUpdater.newUpdater(Endpoint.class, KeeperRequest.class, "order");

  private volatile @Nullable MemberRecord ledger;
  private volatile @Nullable GroupServices group;
  private int process;
  private volatile boolean outsider;
  private volatile @Nullable ForwardedMail forwardedMail;
  private volatile boolean stopped;
  private volatile boolean failed;
  private volatile boolean nudged;
  private volatile @Nullable KeeperRequest order;
  private volatile @Nullable SpawnRecord birth;
  private volatile @Nullable Interval dismissedIn;
  private volatile @Nullable MemberRecord heirTo;
  private volatile @Nullable CheckpointException parentsFault;

  // The keeper's own view.
  private volatile boolean admitted;
  private volatile boolean departed;
  private volatile boolean refused;
  private boolean established;
  private @Nullable Interval firstWork;

  protected Endpoint(Letter first) {
    super(first);
  }

  /** Returns the actor's name, for people. */
  public abstract String address();

  /** Has the actor scheduled, for a letter that did not come the usual way. */
  public abstract void wake();

  /** Tells whether the actor has ended, which shows a moment before its member leaves. */
  protected abstract boolean isTerminated();

  /** Waits out that moment. */
  protected abstract void awaitLeaving();

  /** A letter has come while it is not known whether the actor is a member. */
  protected abstract void mailCameWhileStarting();

  /** It is known now, or has changed, whether the actor is a member. */
  protected abstract void roleChanged(boolean wasOutsider);

  /** Another actor has taken this one's place as the member. */
  protected abstract void retire(MemberRecord member);

  /** No reference to this actor need lead to a member any more. */
  public abstract void unregister();

  /** Returns the member that this actor is or was, or null while it starts or if it is none. */
  public final @Nullable MemberRecord ledger() {
    return ledger;
  }

  public final boolean isMemberOf(GroupServices other) {
    return group == other;
  }

  /** Returns the number in the protocol that its member had when it joined. */
  public final int process() {
    return process;
  }

  public final boolean isOutsider() {
    return outsider;
  }

  public final boolean isStarting() {
    return ledger == null && !outsider;
  }

  /** Tells whether the actor is starting, or the keeper has yet to hear that it came or went. */
  public final boolean isInFlux() {
    return isStarting()
        || (ledger != null && (!admitted || (!departed && (stopped || isTerminated()))));
  }

  /** Returns where the actor has passed letters on to, if it is a router and no member. */
  public final @Nullable ForwardedMail forwardedMail() {
    return forwardedMail;
  }

  protected final void becomeRouter(ForwardedMail forwarded) {
    forwardedMail = forwarded;
  }

  protected final void becomeOutsider() {
    outsider = true;
    roleChanged(false);
  }

  public final void becomeMember(MemberRecord member) {
    process = member.process();
    ledger = member;
    group = member.group();
    roleChanged(outsider);
    outsider = false;
  }

  /** Queues a letter, and makes sure that the keeper will look at it. */
  public final void deliver(Letter letter) {
    append(letter);
    if (isWatched() && !stopped) {
      return;
    }
    MemberRecord member = ledger;
    if (member != null) {
      member.noteMail();
      if (stopped) {
        // Pekko schedules only the actor that was addressed, and another may have the id by now.
        member.nudge();
      }
    } else if (!outsider) {
      mailCameWhileStarting();
    }
  }

  public final boolean isStopped() {
    return stopped;
  }

  public final boolean hasFailed() {
    return failed;
  }

  public final void markStopped(boolean byFailure) {
    failed = byFailure;
    stopped = true;
  }

  /** Has the member do its chores before its next message, however long its backlog. */
  public final void nudge() {
    nudged = true;
    wake();
  }

  public final boolean isNudged() {
    return nudged;
  }

  public final void clearNudge() {
    nudged = false;
  }

  public final void give(KeeperRequest next) {
    leaveOrder(next);
    wake();
  }

  /** Gives an order without having the actor scheduled, which the caller must see to. */
  public final void leaveOrder(KeeperRequest next) {
    order = next;
    nudged = true;
  }

  public final boolean hasOrder() {
    return order != null;
  }

  public final @Nullable KeeperRequest takeOrder() {
    return order == null ? null : ORDER.getAndSet(this, null);
  }

  public final @Nullable SpawnRecord birth() {
    return birth;
  }

  public final void setBirth(SpawnRecord birth) {
    this.birth = birth;
  }

  /** Notes that this actor could not be spawned again, so that its parent's work must not count. */
  public final void blameParent(CheckpointException cause) {
    parentsFault = cause;
  }

  public final @Nullable CheckpointException parentsFault() {
    return parentsFault;
  }

  /** Notes which member this actor is spawned again to be, before it can claim an id. */
  public final void inherit(MemberRecord member) {
    heirTo = member;
  }

  public final @Nullable MemberRecord heirTo() {
    return heirTo;
  }

  /** Notes that the parent, a member, stopped this actor during {@code interval}. */
  public final void dismissIn(Interval interval) {
    dismissedIn = interval;
  }

  final boolean isDismissed() {
    return dismissal() != null;
  }

  /** Returns the work in which the actor's parent stopped it, unless that has been undone. */
  final @Nullable Interval dismissal() {
    Interval interval = dismissedIn;
    return interval == null || interval.isUndone() ? null : interval;
  }

  public final boolean isAdmitted() {
    return admitted;
  }

  public final void markAdmitted() {
    admitted = true;
  }

  public final boolean hasDeparted() {
    return departed;
  }

  public final void markDeparted() {
    departed = true;
  }

  /** Tells whether its last failure was the library's refusal to go on. */
  public final boolean isRefused() {
    return refused;
  }

  public final void setRefused(boolean refused) {
    this.refused = refused;
  }

  /** Tells whether its parent's work need not wait for a first checkpoint of this actor. */
  public final boolean isEstablished() {
    return established;
  }

  public final void markEstablished() {
    established = true;
    firstWork = null;
  }

  /** Returns the work that ends with that first checkpoint, once it has begun. */
  public final @Nullable Interval firstWork() {
    return firstWork;
  }

  public final void startsIn(Interval work) {
    firstWork = established ? null : work;
  }
}
