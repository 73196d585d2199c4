package io.pekkocic.internal.actor;

import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.jspecify.annotations.Nullable;

/**
 * Sees restarts by supervisors inside the member, which hide failures from it. This interceptor
 * sits beneath them, where it gets their {@code PreRestart}.
 */
final class InnerSupervisors<T> extends BehaviorInterceptor<T, T> {
  private final Consumer<Throwable> onRestart;
  private final Consumer<Throwable> onThrow;
  private @Nullable Throwable lastThrown;
  private int depth;

  @SuppressWarnings("unchecked") // Every message passes.
  InnerSupervisors(Consumer<Throwable> onThrow, Consumer<Throwable> onRestart) {
    super((Class<T>) Object.class);
    this.onThrow = onThrow;
    this.onRestart = onRestart;
  }

  /** Tells whether a started behavior has a supervisor that restarts. */
  static <T> boolean areIn(Behavior<T> started) {
    BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(started);
    return layer != null
        && (PekkoInternals.isRestartSupervisor(layer)
            || areIn(PekkoInternals.beneathInterceptor(started)));
  }

  /** Returns the started behavior with this at its bottom, if it has a supervisor that restarts. */
  Behavior<T> watch(Behavior<T> started) {
    return watch(started, false);
  }

  private Behavior<T> watch(Behavior<T> behavior, boolean unwatched) {
    BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(behavior);
    if (layer == null) {
      return unwatched ? PekkoInternals.intercept(this, behavior) : behavior;
    }
    Behavior<T> beneath = PekkoInternals.beneathInterceptor(behavior);
    Behavior<T> watched =
        watch(beneath, layer != this && (unwatched || PekkoInternals.isRestartSupervisor(layer)));
    return watched == beneath ? behavior : PekkoInternals.intercept(layer, watched);
  }

  /**
   * Returns a fresh behavior under the supervisors of the one that it replaces, so that their
   * limits and backoffs count on across rollbacks.
   */
  static <T> Behavior<T> inherit(Behavior<T> fresh, Behavior<T> replaced) {
    return inherit(fresh, supervisorsOf(replaced));
  }

  private static <T> Queue<BehaviorInterceptor<T, T>> supervisorsOf(Behavior<T> started) {
    Queue<BehaviorInterceptor<T, T>> supervisors = new ArrayDeque<>();
    Behavior<T> rest = started;
    for (var layer = PekkoInternals.interceptorOf(rest);
        layer != null;
        layer = PekkoInternals.interceptorOf(rest)) {
      if (PekkoInternals.isRestartSupervisor(layer)) {
        supervisors.add(layer);
      }
      rest = PekkoInternals.beneathInterceptor(rest);
    }
    return supervisors;
  }

  private static <T> Behavior<T> inherit(
      Behavior<T> fresh, Queue<BehaviorInterceptor<T, T>> supervisors) {
    BehaviorInterceptor<T, T> layer = PekkoInternals.interceptorOf(fresh);
    if (layer == null || supervisors.isEmpty()) {
      return fresh;
    }
    BehaviorInterceptor<T, T> chosen =
        PekkoInternals.isRestartSupervisor(layer) ? supervisors.remove() : layer;
    return PekkoInternals.intercept(
        chosen, inherit(PekkoInternals.beneathInterceptor(fresh), supervisors));
  }

  /** Tells whether a supervisor has nothing beneath it, as while it waits to restart. */
  static <T> boolean isBetweenInstances(Behavior<T> started) {
    return supervisorsOf(started).stream().anyMatch(PekkoInternals::isRestarting);
  }

  @Override
  public Behavior<T> aroundReceive(TypedActorContext<T> context, T message, ReceiveTarget<T> next) {
    depth++;
    try {
      return next.apply(context, message);
    } catch (RuntimeException e) {
      throw passOn(e);
    } catch (Throwable e) { // Pekko throws checked exceptions undeclared.
      note(e);
      throw e;
    } finally {
      depth--;
    }
  }

  @Override
  public Behavior<T> aroundSignal(
      TypedActorContext<T> context, Signal signal, SignalTarget<T> next) {
    if (signal instanceof PreRestart) {
      onRestart.accept(
          lastThrown != null
              ? lastThrown
              : new IllegalStateException("restarted by its supervisor"));
      lastThrown = null;
    }
    depth++;
    try {
      return next.apply(context, signal);
    } catch (RuntimeException e) {
      throw passOn(e);
    } catch (Throwable e) { // Pekko throws checked exceptions undeclared.
      note(e);
      throw e;
    } finally {
      depth--;
    }
  }

  /** Tells whether a handler is unstashing through the supervisors above it. */
  boolean isReentered() {
    return depth > 1;
  }

  private void note(Throwable failure) {
    lastThrown = PekkoInternals.causeOf(failure);
    onThrow.accept(failure);
  }

  private RuntimeException passOn(RuntimeException failure) {
    note(failure);
    return PekkoInternals.<T>redirect(failure, struck -> PekkoInternals.intercept(this, struck));
  }
}
