package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.ContextStandIn;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import java.util.Set;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * Leads a member through its starts, failures, rollbacks and stop. A new one stands for a member
 * that runs and has never failed, so such a member need not keep one.
 */
final class Lifecycle<T> {
  private enum Phase {
    /** For the keeper's order, or for what a restore needs. */
    WAITING,
    RUNNING,
    /** The behavior has stopped. The actor stays until no rollback can undo that. */
    FINISHING,
    RESTARTING_INSIDE,
    RESTARTING_OUTSIDE
  }

  private final BehaviorRunner<T> member;
  private final Retries retries;
  private Phase phase = Phase.RUNNING;
  private @Nullable EarlyMail early;
  private @Nullable Restoration restoring;
  private @Nullable Behavior<T> stopping;
  // What the behavior threw, until it shows whether a supervisor outside resumes.
  private @Nullable Throwable thrown;
  private boolean failed;
  // Whether no supervisor has taken the failure up, so that it is why the actor stops.
  private boolean fatal;
  private boolean stoppedAtStart;
  private int failedStarts;

  Lifecycle(BehaviorRunner<T> member) {
    this.member = member;
    retries = new Retries(member);
  }

  /** Tells whether a new one would do as well. */
  boolean isBlank() {
    return phase == Phase.RUNNING && thrown == null && retries.isBlank();
  }

  boolean isRunning() {
    return phase == Phase.RUNNING;
  }

  /** A supervisor inside needs its signals to restart. */
  boolean takesSignals() {
    return phase == Phase.RUNNING || phase == Phase.RESTARTING_INSIDE;
  }

  boolean isRestartingOutside() {
    return phase == Phase.RESTARTING_OUTSIDE;
  }

  /** Asks the keeper for the checkpoint to start from. */
  void join() {
    phase = Phase.WAITING;
    StampingQueue queue = member.queue();
    if (queue.isOutsider()) {
      early = new EarlyMail(member);
      queue.nudge();
    } else {
      member.self().group().intake().join(member.self(), queue, member.reader().last());
    }
  }

  void keepIfEarly(Object message) {
    if (early != null) {
      early.add(message);
    }
  }

  private void joinIfLate() {
    EarlyMail mail = early;
    early = null;
    if (mail != null) {
      mail.join();
    }
  }

  /** The actor has got a {@link CheckpointSignal}, and so has outlived what it last threw. */
  void woken() {
    if (thrown != null && phase == Phase.RUNNING) {
      member.recovery().eventHandled(); // A supervisor outside has resumed.
    }
    thrown = null;
    fatal = false;
    joinIfLate();
  }

  /** Takes the keeper's order, or goes on with its last. Returns null if there is nothing to do. */
  @Nullable Behavior<T> obey(@Nullable KeeperRequest order) {
    if (order instanceof KeeperRequest.Refuse refuse) {
      member.tracker().refuse(refuse.cause());
    } else if (order instanceof KeeperRequest.Finish) {
      return stopping != null ? stopping : Behaviors.stopped();
    } else if (order != null) {
      rollBack(order);
    }
    CheckpointException refusal = member.tracker().refusal();
    if (refusal != null) {
      return stopAsFailed(refusal);
    }
    return restoring == null ? null : restore(restoring);
  }

  void prepareRetry(Letter letter) {
    retries.prepare(letter, member.recovery().stashes());
  }

  void handlerThrew(Throwable failure, boolean unstashing) {
    thrown = PekkoInternals.causeOf(failure);
    retries.thrown(
        failure,
        unstashing,
        RunningActors.behaviorOf(member.queue().ref()),
        member.recovery().eventAttempts());
  }

  /** Returns what Pekko gets in place of a handler's result, or null if the member runs on. */
  @Nullable Behavior<T> handlerReturned(Behavior<T> result) {
    if (thrown != null) {
      thrown = null;
    }
    return insteadOf(result);
  }

  private @Nullable Behavior<T> insteadOf(Behavior<T> result) {
    CheckpointException refusal = member.tracker().refusal();
    if (refusal != null) {
      return stopAsFailed(refusal);
    }
    Throwable failure = PekkoInternals.failureOf(result);
    if (failure != null) {
      retries.thrown(failure, false, null, member.recovery().eventAttempts());
      fail(PekkoInternals.causeOf(failure));
      return result;
    }
    if (phase == Phase.RUNNING) {
      return Behavior.isAlive(result) ? null : finish(result);
    }
    if (phase == Phase.RESTARTING_INSIDE && !member.isBetweenInstances()) {
      await();
    }
    return Behaviors.same();
  }

  Behavior<T> refuseClassicContext() {
    String why =
        "Pekko's Adapter takes only its own context, and this actor has a stand-in. Write Checkpointed.toClassic(context) for Adapter.toClassic(context), and call actorOf on that.";
    return refuse("cannot use its classic context", new CheckpointException(why));
  }

  private Behavior<T> finish(Behavior<T> stopped) {
    member.reader().handled();
    member.reader().hold();
    stopping = stopped;
    phase = Phase.FINISHING;
    boolean forGood = member.asMember(member.recovery()::finish);
    return checkpoint(forGood ? SavedState.Life.FINISHED : SavedState.Life.STOPPED);
  }

  private Behavior<T> checkpoint(SavedState.Life life) {
    CheckpointException refusal = Checkpoints.take(member, life);
    return refusal == null ? Behaviors.same() : stopAsFailed(refusal);
  }

  private void rollBack(KeeperRequest order) {
    phase = Phase.WAITING;
    member.reader().hold();
    stopping = null;
    restoring = order instanceof KeeperRequest.Restore to ? new Restoration(member, to) : null;
    if (failed || !member.recovery().definition().isStateless()) {
      member.discard();
    }
  }

  private Behavior<T> restore(Restoration restoration) {
    try {
      if (!member.isStarted() && !member.asMember(() -> restoration.prepare(member.recovery()))) {
        return Behaviors.same();
      }
    } catch (RuntimeException e) {
      return refuse("cannot be restored", e);
    }
    if (!restoration.resume()) {
      return Behaviors.same();
    }
    restoring = null;
    failed = false;
    phase = Phase.RUNNING;
    if (member.isStarted()) {
      return checkpoint(SavedState.Life.RUNNING);
    }
    restoration.receiveBirth(member.queue().birth());
    return start();
  }

  private Behavior<T> start() {
    Recovery<T> recovery = member.recovery();
    Set<?> stoppingBefore = member.children().stopping(recovery.realContext());
    Behavior<T> started;
    try {
      started =
          recovery.start(
              () -> member.start(() -> recovery.definition().factory().apply(recovery.handle())));
    } catch (Throwable e) {
      if (ContextStandIn.isRejection(e)) {
        return refuseClassicContext();
      }
      // Pekko does not restart a failed start without a pause, and here it cannot tell one.
      failedStarts = member.reader().hasBackedOff() ? 1 : failedStarts + 1;
      if (failedStarts >= member.self().group().settings().maxAttempts()) {
        return refuse("keeps failing to start", e);
      }
      fail(e);
      throw e;
    }
    failedStarts = 0;
    stoppedAtStart = !Behavior.isAlive(started);
    member.children().noteStopped(recovery.realContext(), stoppingBefore, member.tracker().work());
    if (Behavior.isAlive(started) && member.isBetweenInstances()) {
      restartsInside(new IllegalStateException("failed to start"));
    }
    Behavior<T> instead = insteadOf(started);
    return instead != null ? instead : completeStart();
  }

  private Behavior<T> completeStart() {
    try {
      member.asMember(
          () -> {
            member.recovery().started();
            return true;
          });
    } catch (RuntimeException e) {
      return refuse("has not started properly", e);
    }
    member.inheritSupervisors();
    return checkpoint(SavedState.Life.RUNNING);
  }

  /** Gives up the live state. The keeper answers with the checkpoint to continue from. */
  private void fail(Throwable cause) {
    InboxCursor reader = member.reader();
    if (phase == Phase.RUNNING || phase == Phase.FINISHING || member.tracker().refusal() != null) {
      member.recovery().failed(cause);
      member.tracker().fail(cause, reader.handling(), retries.failed(reader.handling()));
    }
    reader.handled();
    reader.hold();
    phase = Phase.WAITING;
    failed = true;
    fatal = true;
    thrown = null;
  }

  private Behavior<T> refuse(String what, Throwable cause) {
    return stopAsFailed(member.tracker().refuse(what, cause));
  }

  Behavior<T> stopAsFailed(CheckpointException refusal) {
    fail(refusal);
    return PekkoInternals.failed(refusal);
  }

  void thrownInside(Throwable failure) {
    retries.thrown(
        failure, member.isReentered(), member.current(), member.recovery().eventAttempts());
  }

  /** The instance that this supervisor starts is never used: whatever it sends is undone. */
  void restartsInside(Throwable cause) {
    if (phase == Phase.RUNNING) {
      fail(cause);
      serveSupervisor(Phase.RESTARTING_INSIDE);
    }
  }

  void restartsOutside() {
    fail(thrown != null ? thrown : new IllegalStateException("restarted by its supervisor"));
    member.discard();
    member.forgetSupervisors();
    if (restoring != null) {
      restoring.childrenLost();
    }
    serveSupervisor(Phase.RESTARTING_OUTSIDE);
  }

  private void serveSupervisor(Phase restarting) {
    phase = restarting;
    fatal = false;
    member.reader().serveSupervisor();
  }

  /** A supervisor has done its restart, so the keeper's order can be taken. */
  void await() {
    phase = Phase.WAITING;
    member.reader().hold();
    member.queue().nudge();
  }

  /** The actor has got {@code PostStop}. */
  void stops() {
    if (thrown != null) {
      fail(thrown);
    } else if (member.tracker().work() != null) {
      checkpoint(SavedState.Life.RUNNING);
    }
    member.stop();
  }

  void leave() {
    joinIfLate();
    if (member.tracker().work() != null) {
      fail(new IllegalStateException("stopped without PostStop"));
    }
    member.recovery().stopped();
    MemberRecord self = member.self();
    member.reader().close(this::keepsForNextActor);
    self.group().intake().leave(self, member.queue(), fatal);
  }

  /**
   * An entity that stops itself stays until that is stored. Plain sharding would have given what
   * came meanwhile to its next actor, unless that stops as it starts.
   */
  private boolean keepsForNextActor(Object input) {
    MemberRecord self = member.self();
    return failed
        || self.parent() != null
        || (self.group().spansCluster() && !stoppedAtStart && !PekkoInternals.isPiped(input));
  }
}
