package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.children.Children;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.mailbox.CheckpointSignal;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.pekko.ContextStandIn;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * Stands between Pekko and the user's behavior, and handles a member's messages and checkpoints.
 * Whatever is out of the ordinary goes to its {@link Lifecycle}.
 *
 * <p>In a large group each object that a message touches is a cache miss, and each reference that
 * it stores is work for the collector. So this one object holds all that an ordinary message needs,
 * and the rest exists only while it has something to remember.
 *
 * <p>It is not a {@code BehaviorInterceptor}, which cannot start its behavior late or a second
 * time, and allocates on each change of behavior.
 */
final class MemberInterceptor<T> extends BehaviorRunner<T> implements StampingQueue.Owner {
  private final Groups groups;
  private final MemberRecord self;
  private final StampingQueue queue;
  private final Pacer pacer;
  private final Tracker tracker;
  private final Sender sender;

  private final InboxCursor reader;
  private @Nullable Children children;
  private @Nullable Lifecycle<T> lifecycle;

  MemberInterceptor(
      Groups groups,
      MemberRecord self,
      StampingQueue queue,
      Definition<T> definition,
      ActorContext<T> context) {
    this.groups = groups;
    this.self = self;
    this.queue = queue;
    pacer = new Pacer(self.group().settings(), definition.options(), self.group());
    tracker = new Tracker(self, queue, pacer, groups.observer());
    sender = new Sender(groups, self, queue, tracker, this);

    reader = new InboxCursor(groups, self, queue, tracker, PekkoInternals.classicOf(context));
    recoverWith(newRecovery(definition, context));
    Observer observer = groups.observer();
    if (observer != null) {
      observer.joined(
          self, () -> new Observer.Running(current(), context(), recovery().declaredState()));
    }
  }

  private Recovery<T> newRecovery(Definition<T> definition, ActorContext<T> context) {
    boolean recorded = definition.style() == Definition.Style.ACTOR;
    self.setStrict(recorded);
    return recorded
        ? new RecordedActor<>(this, definition, context)
        : new DeclaredMember<>(this, definition, context);
  }

  Behavior<T> joined() {
    children().bind(recovery().realContext(), recovery().definition().options());
    queue.takeOver(this, reader);
    lifecycle().join();
    return this;
  }

  /** Continues after a supervisor outside has started the member's behavior again. */
  void rejoin(Definition<T> again, ActorContext<T> newContext) {
    Definition<T> before = recovery().definition();
    if (!lifecycle().isRestartingOutside()
        || !Objects.equals(again.id(), before.id())
        || again.style() != before.style()) {
      throw new CheckpointException(
          "%s is %s already. Use Checkpointed once, around the actor's first behavior, and with the same id after a restart."
              .formatted(newContext.getSelf().path(), self));
    }
    if (recovery().realContext() == newContext) {
      recovery().redefine(again);
    } else {
      recovery().stopped();
      recoverWith(newRecovery(again, newContext));
    }
    children().bind(newContext, again.options());
    lifecycle().await();
  }

  @Override
  public Behavior<T> receive(TypedActorContext<T> ignored, T message) throws Exception {
    if (lifecycle == null || lifecycle.isRunning()) {
      return handle(message, false);
    }
    lifecycle.keepIfEarly(message);
    return Behaviors.same();
  }

  @Override
  public Behavior<T> receiveSignal(TypedActorContext<T> ignored, Signal signal) throws Exception {
    if (signal == CheckpointSignal.INSTANCE) {
      Behavior<T> result = doChores();
      settle();
      return result;
    } else if (signal instanceof PreRestart) {
      lifecycle().restartsOutside();
    } else if (signal instanceof PostStop) {
      lifecycle().stops();
    } else if (lifecycle == null || lifecycle.takesSignals()) {
      return handle(signal, true);
    }
    return Behaviors.same();
  }

  private Behavior<T> handle(Object messageOrSignal, boolean isSignal) throws Exception {
    CurrentMember thread = CurrentMember.ofThisThread();
    // unstashAll(Behaviors.same()) comes back in through the outermost behavior.
    boolean unstashing = isRunningOn(thread);
    Set<?> stoppingBefore =
        children == null ? Set.of() : children.stopping(recovery().realContext());
    Behavior<T> result;
    try {
      result =
          ContextCalls.isEvent(messageOrSignal)
              ? Events.interpret(messageOrSignal, this)
              : interpret(thread, messageOrSignal, isSignal);
    } catch (Throwable e) {
      if (ContextStandIn.isRejection(PekkoInternals.causeOf(e))) {
        return lifecycle().refuseClassicContext();
      }
      lifecycle().handlerThrew(e, unstashing);
      noteStoppedChildren(stoppingBefore);
      queue.nudge();
      throw e;
    }
    if (unstashing) {
      return result;
    }
    noteStoppedChildren(stoppingBefore);
    if (lifecycle != null || tracker.refusal() != null || !Behavior.isAlive(result)) {
      Behavior<T> instead = lifecycle().handlerReturned(result);
      if (instead != null) {
        return instead;
      }
    }
    reader.handled();
    return pacer.handledUpTo(queue.index()) || reader.endsRareTurn() ? checkpoint(result) : result;
  }

  private void noteStoppedChildren(Set<?> stoppingBefore) {
    if (children != null) {
      children.noteStopped(recovery().realContext(), stoppingBefore, tracker.work());
    }
  }

  private Behavior<T> doChores() throws Exception {
    if (lifecycle != null) {
      lifecycle.woken();
    }
    if (queue.owesAdapter()) {
      queue.setAdapter(Adapter.toClassic(adapterOf(recovery().realContext())));
    }
    KeeperRequest order = queue.takeOrder();
    if (order != null || lifecycle != null || tracker.refusal() != null) {
      Behavior<T> instead = lifecycle().obey(order);
      if (instead != null) {
        return instead;
      }
    }
    Letter retry = tracker.takeRetry();
    if (retry != null) {
      lifecycle().prepareRetry(retry);
    }
    return tracker.isCheckpointDue() || (retry != null && tracker.work() != null)
        ? checkpoint(Behaviors.same())
        : Behaviors.same();
  }

  /** Takes a checkpoint and returns {@code then}, or stops the member if it cannot be saved. */
  private Behavior<T> checkpoint(Behavior<T> then) {
    CheckpointException refusal = Checkpoints.take(this, SavedState.Life.RUNNING);
    return refusal == null ? then : lifecycle().stopAsFailed(refusal);
  }

  @Override
  void thrownInside(Throwable failure) {
    lifecycle().thrownInside(failure);
  }

  @Override
  void restartsInside(Throwable cause) {
    lifecycle().restartsInside(cause);
  }

  /** Leaves the group. Unlike {@code PostStop}, this comes even in the middle of a backoff. */
  @Override
  public void stopped() {
    lifecycle().leave();
  }

  private Lifecycle<T> lifecycle() {
    if (lifecycle == null) {
      lifecycle = new Lifecycle<>(this);
    }
    return lifecycle;
  }

  /** Lets go of the parts that new ones would equal. None of their methods may be under way. */
  private void settle() {
    if (lifecycle != null && lifecycle.isBlank()) {
      lifecycle = null;
      if (children != null && children.isBlank()) {
        children = null;
      }
    }
  }

  @Override
  public Children children() {
    if (children == null) {
      Definition<T> definition = recovery().definition();
      children = new Children(self, !definition.isStateless(), definition.options());
    }
    return children;
  }

  @Override
  public List<SavedState.Child> saveChildren() {
    return children == null ? List.of() : children.save();
  }

  @Override
  public Groups groups() {
    return groups;
  }

  @Override
  public MemberRecord self() {
    return self;
  }

  @Override
  public StampingQueue queue() {
    return queue;
  }

  @Override
  public Pacer pacer() {
    return pacer;
  }

  @Override
  public Tracker tracker() {
    return tracker;
  }

  @Override
  public Sender sender() {
    return sender;
  }

  @Override
  public InboxCursor reader() {
    return reader;
  }
}
