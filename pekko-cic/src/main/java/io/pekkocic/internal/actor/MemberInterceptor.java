package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.group.KeeperRequest;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.group.SavedState;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.mailbox.CheckpointSignal;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.RetrySchedule;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.pekko.ContextStandIn;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import java.util.Objects;
import java.util.Set;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * Stands between Pekko and the user's behavior, and leads one actor through its life as a member.
 *
 * <p>It is not a {@code BehaviorInterceptor}, which cannot start its behavior late or a second
 * time, and allocates on each change of behavior.
 */
final class MemberInterceptor<T> extends ExtensibleBehavior<T> implements StampingQueue.Owner {
  private enum Phase {
    /** For the keeper's order, or for what a restore needs. */
    WAITING,
    RUNNING,
    /** The behavior has stopped. The actor stays until no rollback can undo that. */
    FINISHING,
    RESTARTING_INSIDE,
    RESTARTING_OUTSIDE
  }

  private final MemberRecord self;
  private final StampingQueue queue;
  private final Pacer pacer;
  private final Tracker tracker;
  private final Children children;

  private final RetrySchedule patience;
  private final InboxCursor reader;
  private final MemberParts parts;
  private final UserBehavior<T> instance;
  private final Retries retries;
  private Definition<T> definition;
  private ActorContext<T> context;
  private Recovery<T> recovery;
  private Phase phase = Phase.WAITING;
  private @Nullable EarlyMail early;
  private @Nullable Restoration restoring;
  private @Nullable Behavior<T> stopping;
  // What the behavior threw, until it shows whether a supervisor outside resumes.
  private @Nullable Throwable thrown;
  private boolean failed;
  // Whether no supervisor has taken the failure up, so that it is why the actor stops.
  private boolean fatal;
  private int failedStarts;

  MemberInterceptor(
      Groups groups,
      MemberRecord self,
      StampingQueue queue,
      Definition<T> definition,
      ActorContext<T> context) {

    this.self = self;
    this.queue = queue;
    this.definition = definition;
    this.context = context;
    pacer = new Pacer(self.group().settings(), definition.options());
    tracker = new Tracker(self, queue, pacer, groups.observer());
    children = new Children(self, !definition.isStateless());
    Sender sender = new Sender(groups, self, queue, tracker, children);
    patience = new RetrySchedule(context.getSystem(), self, queue);
    reader =
        new InboxCursor(groups, self, queue, tracker, patience, PekkoInternals.classicOf(context));
    parts = new MemberParts(groups, self, pacer, tracker, children, sender, reader);
    retries = new Retries(parts);
    instance =
        new UserBehavior<>(this, sender, this::thrownInside, this::restartsInside, this::becomes);
    recovery = newRecovery();
    Observer observer = groups.observer();
    if (observer != null) {
      observer.joined(self, this::running);
    }
  }

  private Observer.Running running() {
    return new Observer.Running(instance.current(), recovery.context(), recovery.declaredState());
  }

  private Recovery<T> newRecovery() {
    boolean recorded = definition.style() == Definition.Style.ACTOR;
    self.setStrict(recorded);
    return recorded
        ? new RecordedActor<>(parts, definition, context, instance)
        : new DeclaredState<>(parts, definition, context);
  }

  MemberHandle memberHandle() {
    return recovery.handle();
  }

  Behavior<T> joined() {
    children.bind(context, definition.options());
    reader.moveTo(new Position(queue.takeOver(this, reader), 0));
    if (queue.isOutsider()) {
      early = new EarlyMail(parts, queue);
      queue.nudge();
    } else {
      self.group().join(self, queue, reader.last());
    }
    return this;
  }

  private void joinIfLate() {
    EarlyMail mail = early;
    early = null;
    if (mail != null) {
      mail.join();
    }
  }

  /** Continues after a supervisor outside has started the member's behavior again. */
  void rejoin(Definition<T> again, ActorContext<T> newContext) {
    if (phase != Phase.RESTARTING_OUTSIDE
        || !Objects.equals(again.id(), definition.id())
        || again.style() != definition.style()) {
      throw new CheckpointException(
          "%s is %s already. Use Checkpointed once, around the actor's first behavior, and with the same id after a restart."
              .formatted(newContext.getSelf().path(), self));
    }
    definition = again;
    if (context != newContext) {
      recovery.stopped();
      context = newContext;
      recovery = newRecovery();
    }
    children.bind(context, again.options());
    await();
  }

  @Override
  public Behavior<T> receive(TypedActorContext<T> ignored, T message) throws Exception {
    if (phase == Phase.RUNNING) {
      return handle(message);
    }
    if (early != null) {
      early.add(message);
    }
    return Behaviors.same();
  }

  @Override
  public Behavior<T> receiveSignal(TypedActorContext<T> ignored, Signal signal) throws Exception {
    if (signal == CheckpointSignal.INSTANCE) {
      if (thrown != null && phase == Phase.RUNNING) {
        recovery.eventHandled(); // A supervisor outside has resumed.
      }
      thrown = null;
      fatal = false;
      return doChores();
    } else if (signal instanceof PreRestart) {
      restartsOutside();
    } else if (signal instanceof PostStop) {
      stops();
    } else if (phase == Phase.RUNNING || phase == Phase.RESTARTING_INSIDE) {
      return handle(signal);
    }
    return Behaviors.same();
  }

  private Behavior<T> handle(Object messageOrSignal) throws Exception {
    CurrentMember thread = CurrentMember.ofThisThread();
    // unstashAll(Behaviors.same()) comes back in through the outermost behavior.
    boolean unstashing = instance.isRunningOn(thread);
    Set<?> stoppingBefore = children.stopping(context);

    Behavior<T> result;
    try {
      result =
          ContextCalls.isEvent(messageOrSignal)
              ? Events.interpret(messageOrSignal, instance, recovery, context, tracker)
              : instance.interpret(thread, recovery.context(), messageOrSignal);
    } catch (Throwable e) {
      thrown = PekkoInternals.causeOf(e);
      if (ContextStandIn.isRejection(thrown)) {
        return refuseClassicContext();
      }
      retries.thrown(
          e, unstashing, RunningActors.behaviorOf(queue.ref()), recovery.eventAttempts());
      children.noteStopped(context, stoppingBefore, tracker.work());
      queue.nudge();
      throw e;
    }
    if (unstashing) {
      return result;
    }
    if (thrown != null) {
      thrown = null;
    }
    children.noteStopped(context, stoppingBefore, tracker.work());
    if (phase != Phase.RUNNING || tracker.refusal() != null || !Behavior.isAlive(result)) {
      return afterUnusual(result);
    }
    reader.handled();
    return pacer.handledUpTo(reader.index()) ? checkpoint(SavedState.Life.RUNNING, result) : result;
  }

  private void becomes(Behavior<T> next) {
    if (tracker.work() != null) {
      try {
        recovery.becomes(next);
      } catch (CheckpointException e) {
        tracker.refuse("cannot be saved", e);
      }
    }
  }

  private Behavior<T> refuseClassicContext() {
    String why =
        "Pekko's Adapter takes only its own context, and this actor has a stand-in. Write Checkpointed.toClassic(context) for Adapter.toClassic(context), and call actorOf on that.";
    return stopAsFailed(
        tracker.refuse("cannot use its classic context", new CheckpointException(why)));
  }

  private Behavior<T> afterUnusual(Behavior<T> result) {
    CheckpointException refusal = tracker.refusal();
    if (refusal != null) {
      return stopAsFailed(refusal);
    }
    Throwable failure = PekkoInternals.failureOf(result);
    if (failure != null) {
      retries.thrown(failure, false, null, recovery.eventAttempts());
      fail(PekkoInternals.causeOf(failure));
      return result;
    }
    if (phase == Phase.RUNNING) {
      return finish(result);
    }
    if (phase == Phase.RESTARTING_INSIDE && !instance.isBetweenInstances()) {
      await();
    }
    return Behaviors.same();
  }

  private Behavior<T> finish(Behavior<T> stopped) {
    reader.handled();
    reader.hold();
    stopping = stopped;
    phase = Phase.FINISHING;
    boolean forGood = instance.asMember(recovery::finish);
    return checkpoint(
        forGood ? SavedState.Life.FINISHED : SavedState.Life.STOPPED, Behaviors.same());
  }

  private Behavior<T> doChores() throws Exception {
    joinIfLate();
    if (queue.owesAdapter()) {
      queue.setAdapter(Adapter.toClassic(UserBehavior.adapterOf(context)));
    }
    KeeperRequest order = queue.takeOrder();
    if (order instanceof KeeperRequest.Refuse refuse) {
      tracker.refuse(refuse.cause());
    } else if (order instanceof KeeperRequest.Finish) {
      return stopping != null ? stopping : Behaviors.stopped();
    } else if (order != null) {
      rollBack(order);
    }
    CheckpointException refusal = tracker.refusal();
    if (refusal != null) {
      return stopAsFailed(refusal);
    }
    if (restoring != null) {
      return restore(restoring);
    }
    Letter retry = tracker.takeRetry();
    if (retry != null) {
      retries.prepare(retry, recovery.stashes());
    }
    return tracker.isCheckpointDue() || (retry != null && tracker.work() != null)
        ? checkpoint(SavedState.Life.RUNNING, Behaviors.same())
        : Behaviors.same();
  }

  /** Takes a checkpoint and returns {@code then}, or stops the member if it cannot be saved. */
  private Behavior<T> checkpoint(SavedState.Life life, Behavior<T> then) {
    SavedState saved = tracker.lastSaved();
    try {
      if (tracker.isEventful() || saved.life() != life) {
        saved = recovery.save(life);
      }
      tracker.checkpoint(saved, reader.position(), life != SavedState.Life.RUNNING);
      return then;
    } catch (Exception | StackOverflowError | AssertionError e) {
      return stopAsFailed(tracker.refuse("cannot be saved", e));
    }
  }

  private void rollBack(KeeperRequest order) {
    phase = Phase.WAITING;
    reader.hold();
    stopping = null;
    restoring =
        order instanceof KeeperRequest.Restore to ? new Restoration(parts, to, patience) : null;
    if (failed || !definition.isStateless()) {
      instance.discard(recovery.context());
    }
  }

  private Behavior<T> restore(Restoration restoration) throws Exception {
    try {
      if (!instance.isStarted() && !instance.asMember(() -> restoration.prepare(recovery))) {
        return Behaviors.same();
      }
    } catch (RuntimeException e) {
      return stopAsFailed(tracker.refuse("cannot be restored", e));
    }
    if (!restoration.resume()) {
      return Behaviors.same();
    }
    restoring = null;
    failed = false;
    phase = Phase.RUNNING;
    if (instance.isStarted()) {
      return checkpoint(SavedState.Life.RUNNING, Behaviors.same());
    }
    restoration.receiveBirth(queue.birth());
    return start();
  }

  private Behavior<T> start() {
    Set<?> stoppingBefore = children.stopping(context);
    Behavior<T> started;
    try {
      started =
          recovery.start(
              () ->
                  instance.start(
                      recovery.context(), () -> definition.factory().apply(recovery.handle())));
    } catch (Throwable e) {
      if (ContextStandIn.isRejection(e)) {
        return refuseClassicContext();
      }
      // Pekko does not restart a failed start without a pause, and here it cannot tell one.
      failedStarts = reader.hasBackedOff() ? 1 : failedStarts + 1;
      if (failedStarts >= self.group().settings().maxAttempts()) {
        return stopAsFailed(tracker.refuse("keeps failing to start", e));
      }
      fail(e);
      throw e;
    }
    failedStarts = 0;
    children.noteStopped(context, stoppingBefore, tracker.work());
    if (Behavior.isAlive(started) && instance.isBetweenInstances()) {
      restartsInside(new IllegalStateException("failed to start"));
    }
    if (phase != Phase.RUNNING || tracker.refusal() != null || !Behavior.isAlive(started)) {
      return afterUnusual(started);
    }
    try {
      instance.asMember(
          () -> {
            recovery.started();
            return true;
          });
    } catch (RuntimeException e) {
      return stopAsFailed(tracker.refuse("has not started properly", e));
    }
    instance.inheritSupervisors();
    return checkpoint(SavedState.Life.RUNNING, Behaviors.same());
  }

  /** Gives up the live state. The keeper answers with the checkpoint to continue from. */
  private void fail(Throwable cause) {
    if (phase == Phase.RUNNING || phase == Phase.FINISHING || tracker.refusal() != null) {
      recovery.failed(cause);
      tracker.fail(cause, reader.handling(), retries.failed(reader.handling()));
    }
    reader.handled();
    reader.hold();
    phase = Phase.WAITING;
    failed = true;
    fatal = true;
    thrown = null;
  }

  private Behavior<T> stopAsFailed(CheckpointException refusal) {
    fail(refusal);
    return PekkoInternals.failed(refusal);
  }

  private void thrownInside(Throwable failure) {
    retries.thrown(failure, instance.isReentered(), instance.current(), recovery.eventAttempts());
  }

  /** The instance that this supervisor starts is never used: whatever it sends is undone. */
  private void restartsInside(Throwable cause) {
    if (phase == Phase.RUNNING) {
      fail(cause);

      serveSupervisor(Phase.RESTARTING_INSIDE);
    }
  }

  private void restartsOutside() {
    fail(thrown != null ? thrown : new IllegalStateException("restarted by its supervisor"));
    instance.discard(recovery.context());
    instance.forgetSupervisors();
    if (restoring != null) {
      restoring.childrenLost();
    }
    serveSupervisor(Phase.RESTARTING_OUTSIDE);
  }

  private void serveSupervisor(Phase restarting) {
    phase = restarting;
    fatal = false;
    reader.serveSupervisor();
  }

  private void await() {
    phase = Phase.WAITING;
    reader.hold();
    queue.nudge();
  }

  private void stops() throws Exception {
    if (thrown != null) {
      fail(thrown);
    } else if (tracker.work() != null) {
      checkpoint(SavedState.Life.RUNNING, Behaviors.same());
    }
    instance.stop(recovery.context());
  }

  /** Leaves the group. Unlike {@code PostStop}, this comes even in the middle of a backoff. */
  @Override
  public void stopped() {
    joinIfLate();
    if (tracker.work() != null) {
      fail(new IllegalStateException("stopped without PostStop"));
    }
    recovery.stopped();
    reader.close(failed || self.parent() != null);
    self.group().leave(self, queue, fatal);
  }
}
