package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.children.Spawner;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.actor.pending.ScheduledSends;
import io.pekkocic.internal.group.DeadReferences;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.pekko.ContextStandIn;
import io.pekkocic.internal.pekko.ReceptionistCommand;
import io.pekkocic.internal.pekko.TimersStandIn;
import io.pekkocic.internal.pekko.VirtualRef;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** The context that the user's behavior has under {@code Checkpointed.actor}. */
final class RecordingContext<T> extends ContextStandIn<T>
    implements Host.Context, Sender.Listener, ScheduledSends {
  private final MemberParts parts;
  private final BehaviorState<T> behavior;
  private @Nullable UnderWay underWay;
  private @Nullable Timers timers;

  RecordingContext(ActorContext<T> real, MemberParts parts, BehaviorState<T> behavior) {
    super(real);
    this.parts = parts;
    this.behavior = behavior;
  }

  /** Returns what the actor has set up, which must not be kept beyond {@link #settle}. */
  UnderWay underWay() {
    if (underWay == null) {
      underWay = UnderWay.of(parts, real(), behavior);
    }
    return underWay;
  }

  boolean hasNothingUnderWay() {
    return underWay == null || underWay.isBlank();
  }

  /** Lets go of the tables that a start has needed, unless it has left something in them. */
  void settle() {
    if (hasNothingUnderWay()) {
      underWay = null;
    }
  }

  private Spawner spawner() {
    return underWay().spawner();
  }

  @Override
  public boolean keepsFromReceptionist(ReceptionistCommand command) {
    return underWay().calls().keepsFromReceptionist(command);
  }

  @Override
  public boolean cancelSend(long number) {
    return underWay().calls().cancelSend(number);
  }

  @Override
  public ContextCalls calls() {
    if (Rehearsal.swallowsSend()) {
      throw new IllegalStateException("The context cannot be used in a rehearsal.");
    }
    return underWay().calls();
  }

  /** Pekko allows some calls from any thread. Those are no part of the actor's work. */
  @Override
  public boolean isOwnWork() {
    return CurrentMember.ofThisThread().sender() == parts.sender() || Rehearsal.isOnThisThread();
  }

  @Override
  public Behavior<T> currentBehavior() {
    return behavior.current();
  }

  @Override
  public Logger log() {
    return Rehearsal.isOnThisThread() ? org.slf4j.helpers.NOPLogger.NOP_LOGGER : super.log();
  }

  @Override
  protected TimersStandIn<T> timers() {
    if (timers == null) {
      timers = new Timers();
    }
    return timers;
  }

  @Override
  protected void onReceiveTimeout(Duration timeout, T message) {
    checkCurrentActorThread();
    calls().setReceiveTimeout(timeout, message);
  }

  @Override
  public void cancelReceiveTimeout() {
    checkCurrentActorThread();
    calls().cancelReceiveTimeout();
  }

  @Override
  protected <U> Cancellable onScheduleOnce(Duration delay, ActorRef<U> target, U message) {
    // A signal is a supervisor's, which times its backoff so.
    return isOwnWork() && !(message instanceof Signal)
        ? calls().scheduleOnce(delay, target, message)
        : real().scheduleOnce(delay, target, message);
  }

  @Override
  @SuppressWarnings("unchecked") // As in Pekko, a wrong answer fails in the user's function.
  protected <Q, A> void onAsk(
      RecipientRef<Q> target,
      Duration timeout,
      Function<ActorRef<A>, Q> request,
      Completion<A, T> completion,
      Object origin) {
    if (isOwnWork()) {
      calls().ask(target, timeout, request, (Completion<Object, ?>) completion, origin);
    } else {
      real()
          .pipeToSelf(
              AskPattern.ask(target, request::apply, timeout, getSystem().scheduler()),
              completion::apply);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // The future gives what its function takes.
  protected <V> void onPipe(CompletionStage<V> future, Completion<V, T> completion, Object origin) {
    if (isOwnWork()) {
      calls().pipe(future, (Completion<Object, ?>) completion, origin);
    } else {
      real().pipeToSelf(future, completion::apply);
    }
  }

  @Override
  protected void onAdapter(Class<?> messageClass, Object function) {
    checkCurrentActorThread();
    calls().adapter(messageClass, function);
  }

  @Override
  public <U> ActorRef<U> spawn(Behavior<U> child, String name, Props props) {
    ActorPath.validatePathElement(name);
    return spawnNamed(child, name, props);
  }

  @Override
  public <U> ActorRef<U> spawnAnonymous(Behavior<U> child, Props props) {
    checkCurrentActorThread();
    return spawnNamed(child, spawner().anonymousName(), props);
  }

  private <U> ActorRef<U> spawnNamed(Behavior<U> child, String name, Props props) {
    checkCurrentActorThread();
    var unused = calls();
    return Adapter.toTyped(spawner().spawn(child, name, props));
  }

  @Override
  public org.apache.pekko.actor.ActorRef actorOf(
      org.apache.pekko.actor.Props props, @Nullable String name) {
    var unused = calls();
    return spawner().spawn(props, props, name != null ? name : spawner().anonymousName());
  }

  @Override
  public boolean isStorable(Object value) {
    try {
      Group.of(parts.self()).values().save(value, true);
      return true;
    } catch (CheckpointException e) {
      return false;
    }
  }

  @Override
  public <U> void stop(ActorRef<U> child) {
    checkCurrentActorThread();
    var unused = calls();
    org.apache.pekko.actor.ActorRef actor = VirtualRef.actorBehind(Adapter.toClassic(child));
    if (!DeadReferences.includes(actor.path())) {
      // Noted first, so that whoever hears of the child's end knows which work that depends on.
      parts.children().dismiss(real(), actor, parts.tracker().work());
      real().stop(Adapter.toTyped(actor));
    }
  }

  @Override
  public <U> void watch(ActorRef<U> other) {
    watch(other, null);
  }

  @Override
  public <U> void watchWith(ActorRef<U> other, T message) {
    watch(other, message);
  }

  private void watch(ActorRef<?> other, @Nullable T message) {
    checkCurrentActorThread();
    if (!spawner().hasEnded(Adapter.toClassic(other))) {
      calls().watch(other, message, spawner().hasReturned(Adapter.toClassic(other)));
    }
  }

  @Override
  public <U> void unwatch(ActorRef<U> other) {
    checkCurrentActorThread();
    calls().unwatch(other);
  }

  private final class Timers extends TimersStandIn<T> {
    @Override
    protected void start(Object key, T message, Duration first, Repeat repeat, Duration interval) {
      calls().startTimer(key, message, first, repeat, interval);
    }

    @Override
    public boolean isTimerActive(Object key) {
      return underWay != null && underWay.calls().isTimerActive(key);
    }

    @Override
    public void cancel(Object key) {
      calls().cancelTimer(key);
    }

    @Override
    public void cancelAll() {
      calls().cancelTimers();
    }
  }
}
