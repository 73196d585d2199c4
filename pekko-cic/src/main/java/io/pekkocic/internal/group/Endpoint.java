package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Inbox;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.jspecify.annotations.Nullable;

/**
 * One actor with the stamping mailbox, as other threads see it. Until its behavior has started,
 * nobody knows whether it is a member or an outsider.
 */
public class Endpoint {
  /** Gets the actor scheduled; the mailbox drops it. */
  protected enum Nudge implements DeadLetterSuppression, NoSerializationVerificationNeeded {
    INSTANCE
  }

  private static final long LONGEST_LEAVING = 5_000 * Clock.MILLISECOND;
  private static final AtomicReferenceFieldUpdater<Endpoint, KeeperRequest> ORDER =
      AtomicReferenceFieldUpdater.newUpdater(Endpoint.class, KeeperRequest.class, "order");

  private final ActorRef ref;
  private final Directory directory;
  private final Inbox inbox;
  private volatile @Nullable MemberRecord ledger;
  private volatile boolean outsider;
  private volatile @Nullable ForwardedMail forwardedMail;
  private volatile boolean stopped;
  private volatile boolean failed;
  private volatile boolean nudged;
  private volatile @Nullable KeeperRequest order;
  private volatile @Nullable SpawnRecord birth;
  private volatile @Nullable Interval dismissedIn;
  private volatile @Nullable MemberRecord heirTo;
  private volatile boolean adapterWanted;
  private volatile @Nullable ActorRef adapter;
  private volatile @Nullable CheckpointException parentsFault;

  // The keeper's own view.
  volatile boolean admitted;
  volatile boolean departed;
  boolean established;
  volatile boolean refused;

  protected Endpoint(ActorRef ref, Directory directory, Letter first) {
    this.ref = ref;
    this.directory = directory;
    this.inbox = new Inbox(first);
  }

  public final ActorRef ref() {
    return ref;
  }

  public final Inbox inbox() {
    return inbox;
  }

  /** Returns the member that this actor is or was, or null while it starts or if it is none. */
  public final @Nullable MemberRecord ledger() {
    return ledger;
  }

  public final boolean isOutsider() {
    return outsider;
  }

  public final boolean isStarting() {
    return ledger == null && !outsider;
  }

  /** Tells whether the actor is starting, or the keeper has yet to hear that it came or went. */
  public final boolean isInFlux() {
    return isStarting() || (ledger != null && (!admitted || (!departed && isGone())));
  }

  private boolean isGone() {
    return stopped || PekkoInternals.isTerminated(ref);
  }

  /** A new watch reports an end once the mailbox is closed, a moment before the member leaves. */
  final void awaitLeaving() {
    long deadline = Clock.now() + LONGEST_LEAVING;
    while (!stopped && isGone() && Clock.now() < deadline) {
      LockSupport.parkNanos(Clock.MILLISECOND / 10);
    }
  }

  /** Another actor has taken this one's place as the member. */
  final void retire(MemberRecord member) {
    directory.retire(this, member);
  }

  protected final void register() {
    directory.add(this);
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
    directory.remove(this);
    directory.noteStarted(this);
  }

  final void becomeMember(MemberRecord member) {
    ledger = member;
    if (outsider) {
      register();
      outsider = false;
    }
    directory.noteStarted(this);
  }

  /** Queues a letter, and makes sure that the keeper will look at it. */
  public final void deliver(Letter letter) {
    inbox.append(letter);
    MemberRecord member = ledger;
    if (member != null) {
      member.noteMail();
      if (stopped) {
        // Pekko schedules only the actor that was addressed, and another may have the id by now.
        member.nudge();
      }
    } else if (!outsider) {
      directory.noteMailWhileStarting(this);
    }
  }

  public final boolean isStopped() {
    return stopped;
  }

  public final boolean hasFailed() {
    return failed;
  }

  final void markStopped(boolean byFailure) {
    failed = byFailure;
    stopped = true;
  }

  /** Has the member do its chores before its next message, however long its backlog. */
  public final void nudge() {
    nudged = true;
    wake();
  }

  /** Has Pekko schedule the actor, for a letter that did not come through Pekko. */
  public final void wake() {
    if (!stopped) {
      ref.tell(Nudge.INSTANCE, ActorRef.noSender());
    }
  }

  public final boolean isNudged() {
    return nudged;
  }

  public final void clearNudge() {
    nudged = false;
  }

  final void give(KeeperRequest next) {
    order = next;
    nudge();
  }

  final boolean hasOrder() {
    return order != null;
  }

  public final @Nullable KeeperRequest takeOrder() {
    return ORDER.getAndSet(this, null);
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

  final @Nullable CheckpointException parentsFault() {
    return parentsFault;
  }

  /** Notes which member this actor was spawned again to be, for until it says so itself. */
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

  /** Returns the actor's message adapter, or asks the actor to make it known and returns null. */
  final @Nullable ActorRef adapter() {
    if (adapter == null && !adapterWanted) {
      adapterWanted = true;
      nudge();
    }
    return adapter;
  }

  public final boolean owesAdapter() {
    return adapterWanted && adapter == null;
  }

  public final void setAdapter(ActorRef adapter) {
    this.adapter = adapter;
  }
}
