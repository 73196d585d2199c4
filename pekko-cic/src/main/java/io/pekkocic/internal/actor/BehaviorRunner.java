package io.pekkocic.internal.actor;

import io.pekkocic.internal.mailbox.CheckpointSignal;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's behavior in such a way that mailboxes know whose sends they get. It is a base
 * class, and no object of its own, so that a message reaches that behavior in one step.
 */
abstract class BehaviorRunner<T> extends ExtensibleBehavior<T> implements MemberParts {
  private @Nullable Recovery<T> recovery;
  private @Nullable ActorContext<T> context;
  private @Nullable Behavior<T> behavior;
  private @Nullable Behavior<T> discarded;
  private @Nullable InnerSupervisors<T> supervisors;
  private boolean changed;

  /** The behavior has thrown, and a supervisor inside the member is about to see that. */
  abstract void thrownInside(Throwable failure);

  /** A supervisor inside the member is restarting the behavior. */
  abstract void restartsInside(Throwable cause);

  /** Must come before any other call. */
  final void recoverWith(Recovery<T> other) {
    recovery = other;
    context = other.context();
  }

  final Recovery<T> recovery() {
    return Objects.requireNonNull(recovery);
  }

  /** Returns the context that the behavior gets. */
  final ActorContext<T> context() {
    return Objects.requireNonNull(context);
  }

  /** Tells whether the innermost behavior has changed since {@link #noteExamined}. */
  boolean hasChanged() {
    return changed;
  }

  void noteExamined() {
    changed = false;
  }

  boolean isStarted() {
    return behavior != null;
  }

  /** Returns the started behavior, with its supervisors and interceptors. */
  Behavior<T> current() {
    return behavior != null ? behavior : Behaviors.empty();
  }

  /** Puts another behavior beneath the same interceptors. */
  void replace(Behavior<T> innermost) {
    behavior = replace(current(), innermost);
    changed = true;
  }

  private static <T> Behavior<T> replace(Behavior<T> started, Behavior<T> innermost) {
    BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(started);
    return layer == null
        ? innermost
        : PekkoInternals.intercept(
            layer, replace(PekkoInternals.beneathInterceptor(started), innermost));
  }

  /** Returns the one reference that Pekko has for all of an actor's message adapters. */
  static <T> ActorRef<?> adapterOf(ActorContext<T> context) {
    return context.messageAdapter(
        CheckpointSignal.class,
        signal -> {
          throw new IllegalStateException("Nobody can send " + signal);
        });
  }

  boolean isRunningOn(CurrentMember thread) {
    return thread.sender() == sender();
  }

  boolean isReentered() {
    return supervisors != null && supervisors.isReentered();
  }

  boolean isBetweenInstances() {
    return behavior != null && InnerSupervisors.isBetweenInstances(behavior);
  }

  <R> R asMember(Supplier<R> code) {
    CurrentMember current = CurrentMember.ofThisThread();
    Sender outer = current.enter(sender());
    try {
      return code.get();
    } finally {
      current.leave(outer);
    }
  }

  /** Starts a new instance, and returns it, or the behavior with which it stopped at once. */
  Behavior<T> start(Supplier<Behavior<T>> factory) {
    Behavior<T> started =
        asMember(() -> Behavior.validateAsInitial(Behavior.start(factory.get(), context())));
    if (Behavior.isAlive(started)) {
      behavior = watched(started);
      changed = true;
    }
    return started;
  }

  private Behavior<T> watched(Behavior<T> started) {
    if (supervisors == null && InnerSupervisors.areIn(started)) {
      supervisors = new InnerSupervisors<>(this::thrownInside, this::restartsInside);
    }
    return supervisors == null ? started : supervisors.watch(started);
  }

  /** Lets the next instance's supervisors count from zero. */
  void forgetSupervisors() {
    discarded = null;
  }

  void inheritSupervisors() {
    if (behavior != null && discarded != null) {
      behavior = InnerSupervisors.inherit(behavior, discarded);
    }
    discarded = null;
  }

  /** Returns same, unhandled, or the behavior with which the instance stopped. */
  Behavior<T> interpret(CurrentMember current, Object event, boolean isSignal) throws Exception {
    Behavior<T> before = behavior;
    if (before == null) {
      return Behaviors.same();
    }
    Sender outer = current.enter(sender());
    try {
      Behavior<T> next =
          isSignal
              ? Behavior.interpretSignal(before, context(), (Signal) event)
              : deliver(before, event);
      return next == before ? Behaviors.same() : become(next);
    } catch (RuntimeException e) {
      throw PekkoInternals.<T>redirect(e, this::struck);
    } finally {
      current.leave(outer);
    }
  }

  /** Does as Pekko's interpreter, which the JIT does not inline into itself a second time. */
  @SuppressWarnings("unchecked") // What is not a signal is one of the actor's messages.
  private Behavior<T> deliver(Behavior<T> receiver, Object message) throws Exception {
    if (!(receiver instanceof ExtensibleBehavior<T> extensible)) {
      return Behavior.interpretMessage(receiver, context(), (T) message);
    }
    Behavior<T> next = extensible.receive(context(), (T) message);
    return next == Behaviors.<T>same() ? next : Behavior.start(next, context());
  }

  private Behavior<T> struck(Behavior<T> whileUnstashing) {
    become(whileUnstashing);
    return this;
  }

  private Behavior<T> become(Behavior<T> next) {
    if (next == Behaviors.<T>same() || Behavior.isUnhandled(next) || !Behavior.isAlive(next)) {
      return next;
    }
    Behavior<T> innermost = PekkoInternals.innermost(next);
    // After unstashing into Behaviors.same(), Pekko returns the outermost behavior: this one.
    if (behavior == null || innermost == this || hasSameLayers(next, behavior)) {
      return Behaviors.same();
    }
    if (innermost != PekkoInternals.innermost(behavior)) {
      recovery().becomes(innermost);
      changed = true;
    }
    behavior = watched(next);
    return Behaviors.same();
  }

  /** For each {@code return this}, Pekko wraps the same interceptors around the actor anew. */
  private static <T> boolean hasSameLayers(Behavior<T> one, Behavior<T> other) {
    BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(one);
    return layer == null
        ? one == other
        : layer == PekkoInternals.interceptorOf(other)
            && hasSameLayers(
                PekkoInternals.beneathInterceptor(one), PekkoInternals.beneathInterceptor(other));
  }

  /** Ends the instance as a restart would, along with its timers and its receive timeout. */
  void discard() {
    ActorContext<T> context = context();
    Behavior<T> old = behavior;
    if (old == null) {
      return;
    }
    behavior = null;
    discarded = old;
    try {
      asMember(() -> Behavior.interpretSignal(old, context, PreRestart.instance()));
    } catch (Exception e) {
      context.getLog().error("Failure during PreRestart", e);
    }
    context.cancelReceiveTimeout();
    Behavior.start(
        Behaviors.<T>withTimers(
            timers -> {
              timers.cancelAll();
              return Behaviors.empty();
            }),
        context);
  }

  void stop() {
    Behavior<T> old = behavior;
    behavior = null;
    if (old != null) {
      Behavior.interpretSignal(old, context(), PostStop.instance());
    }
  }
}
