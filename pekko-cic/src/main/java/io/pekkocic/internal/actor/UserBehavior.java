package io.pekkocic.internal.actor;

import io.pekkocic.internal.mailbox.CheckpointSignal;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** The user's behavior, run in such a way that mailboxes know whose sends they get. */
final class UserBehavior<T> {
  private final Behavior<T> host;
  private final Sender sender;
  private final InnerSupervisors<T> supervisors;
  private final Consumer<Behavior<T>> onChange;
  private @Nullable Behavior<T> behavior;
  private @Nullable Behavior<T> discarded;

  UserBehavior(
      Behavior<T> host,
      Sender sender,
      Consumer<Throwable> onInnerThrow,
      Consumer<Throwable> onInnerRestart,
      Consumer<Behavior<T>> onChange) {
    this.onChange = onChange;
    this.host = host;
    this.sender = sender;
    this.supervisors = new InnerSupervisors<>(onInnerThrow, onInnerRestart);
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
    return thread.sender() == sender;
  }

  boolean isReentered() {
    return supervisors.isReentered();
  }

  boolean isBetweenInstances() {
    return behavior != null && InnerSupervisors.isBetweenInstances(behavior);
  }

  <R> R asMember(Supplier<R> code) {
    CurrentMember current = CurrentMember.ofThisThread();
    Sender outer = current.enter(sender);
    try {
      return code.get();
    } finally {
      current.leave(outer);
    }
  }

  /** Starts a new instance, and returns it, or the behavior with which it stopped at once. */
  Behavior<T> start(ActorContext<T> context, Supplier<Behavior<T>> factory) {
    Behavior<T> started =
        asMember(() -> Behavior.validateAsInitial(Behavior.start(factory.get(), context)));
    if (Behavior.isAlive(started)) {
      behavior = supervisors.watch(started);
    }
    return started;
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
  @SuppressWarnings("unchecked") // What is not a signal is one of the actor's messages.
  Behavior<T> interpret(CurrentMember current, ActorContext<T> context, Object event) {
    Behavior<T> before = behavior;
    if (before == null) {
      return Behaviors.same();
    }
    Sender outer = current.enter(sender);
    try {
      Behavior<T> next =
          event instanceof Signal signal
              ? Behavior.interpretSignal(before, context, signal)
              : Behavior.interpretMessage(before, context, (T) event);
      return next == before ? Behaviors.same() : become(next);
    } catch (RuntimeException e) {
      throw PekkoInternals.<T>redirect(e, this::struck);
    } finally {
      current.leave(outer);
    }
  }

  private Behavior<T> struck(Behavior<T> whileUnstashing) {
    become(whileUnstashing);
    return host;
  }

  private Behavior<T> become(Behavior<T> next) {
    if (next == Behaviors.<T>same() || Behavior.isUnhandled(next) || !Behavior.isAlive(next)) {
      return next;
    }
    // After unstashing into Behaviors.same(), Pekko returns the outermost behavior: the host.
    if (behavior != null && PekkoInternals.innermost(next) != host) {
      onChange.accept(next);
      behavior = supervisors.watch(next);
    }
    return Behaviors.same();
  }

  /** Ends the instance as a restart would, along with its timers and its receive timeout. */
  void discard(ActorContext<T> context) {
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

  void stop(ActorContext<T> context) {
    Behavior<T> old = behavior;
    behavior = null;
    if (old != null) {
      Behavior.interpretSignal(old, context, PostStop.instance());
    }
  }
}
