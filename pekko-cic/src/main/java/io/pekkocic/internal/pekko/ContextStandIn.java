package io.pekkocic.internal.pekko;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.internal.ActorContextImpl;
import org.apache.pekko.actor.typed.internal.TimerSchedulerCrossDslSupport;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.japi.function.Function2;
import org.apache.pekko.pattern.StatusReply;
import org.apache.pekko.util.Timeout;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import scala.Function1;
import scala.Option;
import scala.Tuple2;
import scala.concurrent.ExecutionContextExecutor;
import scala.concurrent.Future;
import scala.concurrent.duration.FiniteDuration;
import scala.jdk.javaapi.DurationConverters;
import scala.jdk.javaapi.FutureConverters;
import scala.reflect.ClassTag;
import scala.runtime.Nothing$;
import scala.util.Failure;
import scala.util.Success;
import scala.util.Try;

/**
 * An actor context that sees every call with a lasting effect, and leaves the rest to Pekko's own.
 * It reduces the Java and Scala forms of each call to one.
 *
 * <p>Pekko's context is a final class in which {@code pipeToSelf} and {@code ask} leave no trace,
 * so only a stand-in can know what an actor waits for.
 */
public abstract class ContextStandIn<T> implements ActorContextImpl<T> {
  private static final List<String> NOT_THE_LOGGER =
      List.of("io.pekkocic.internal.", "org.apache.pekko.actor.typed.internal", "scala.runtime");

  /** Makes a message of an answer, or of a failure. */
  public interface Completion<V, T> {
    @Nullable T apply(@Nullable V value, @Nullable Throwable failure) throws Exception;
  }

  private final ActorContextImpl<T> real;
  private boolean loggerChosen;

  protected ContextStandIn(ActorContext<T> real) {
    this.real = (ActorContextImpl<T>) real;
  }

  /** Tells whether {@code Adapter} threw this because it was given a stand-in. */
  public static boolean isRejection(Throwable failure) {
    return failure instanceof UnsupportedOperationException
        && String.valueOf(failure.getMessage()).startsWith("Only adapted classic ActorContext");
  }

  protected abstract TimersStandIn<T> timers();

  protected abstract void onReceiveTimeout(Duration timeout, T message);

  protected abstract <U> Cancellable onScheduleOnce(Duration delay, ActorRef<U> target, U message);

  /** {@code origin} is the user's own function, of which {@code completion} may be a wrapper. */
  protected abstract <Q, A> void onAsk(
      RecipientRef<Q> target,
      Duration timeout,
      Function<ActorRef<A>, Q> request,
      Completion<A, T> completion,
      Object origin);

  protected abstract <V> void onPipe(
      CompletionStage<V> future, Completion<V, T> completion, Object origin);

  /** Comes before Pekko registers the adapter. */
  protected abstract void onAdapter(Class<?> messageClass, Object function);

  protected final ActorContext<T> real() {
    return real;
  }

  @Override
  public final TimerSchedulerCrossDslSupport<T> timer() {
    return timers();
  }

  @Override
  public final boolean hasTimer() {
    return true;
  }

  @Override
  public final void cancelAllTimers() {
    timers().cancelAll();
  }

  @Override
  public final void setReceiveTimeout(FiniteDuration timeout, T message) {
    onReceiveTimeout(DurationConverters.toJava(timeout), message);
  }

  @Override
  public final <U> Cancellable scheduleOnce(FiniteDuration delay, ActorRef<U> target, U message) {
    return onScheduleOnce(DurationConverters.toJava(delay), target, message);
  }

  @Override
  public final <Q, A> void ask(
      Class<A> answerClass,
      RecipientRef<Q> target,
      Duration timeout,
      org.apache.pekko.japi.function.Function<ActorRef<A>, Q> request,
      Function2<A, Throwable, T> completion) {
    onAsk(target, timeout, unchecked(request), completion::apply, completion);
  }

  @Override
  public final <Q, A> void askWithStatus(
      Class<A> answerClass,
      RecipientRef<Q> target,
      Duration timeout,
      org.apache.pekko.japi.function.Function<ActorRef<StatusReply<A>>, Q> request,
      Function2<A, Throwable, T> completion) {
    onAsk(target, timeout, unchecked(request), withStatus(completion::apply), completion);
  }

  @Override
  public final <Q, A> void ask(
      RecipientRef<Q> target,
      Function1<ActorRef<A>, Q> request,
      Function1<Try<A>, T> completion,
      Timeout timeout,
      ClassTag<A> answerClass) {
    Duration patience = DurationConverters.toJava(timeout.duration());
    onAsk(target, patience, request::apply, fromScala(completion), completion);
  }

  @Override
  public final <Q, A> void askWithStatus(
      RecipientRef<Q> target,
      Function1<ActorRef<StatusReply<A>>, Q> request,
      Function1<Try<A>, T> completion,
      Timeout timeout,
      ClassTag<A> answerClass) {
    Duration patience = DurationConverters.toJava(timeout.duration());
    onAsk(target, patience, request::apply, withStatus(fromScala(completion)), completion);
  }

  @Override
  public final <V> void pipeToSelf(
      CompletionStage<V> future, Function2<V, Throwable, T> completion) {
    onPipe(future, completion::apply, completion);
  }

  @Override
  public final <V> void pipeToSelf(Future<V> future, Function1<Try<V>, T> completion) {
    onPipe(FutureConverters.asJava(future), fromScala(completion), completion);
  }

  @Override
  public final <U> ActorRef<U> messageAdapter(
      Class<U> messageClass, org.apache.pekko.japi.function.Function<U, T> function) {
    onAdapter(messageClass, function);
    return real.messageAdapter(messageClass, function);
  }

  @Override
  public final <U> ActorRef<U> messageAdapter(Function1<U, T> function, ClassTag<U> messageClass) {
    onAdapter(messageClass.runtimeClass(), function);
    return real.messageAdapter(function, messageClass);
  }

  private static <A, T> Completion<StatusReply<A>, T> withStatus(Completion<A, T> completion) {
    return (reply, failure) -> {
      if (reply == null) {
        return completion.apply(null, failure);
      }
      return reply.isSuccess()
          ? completion.apply(reply.getValue(), null)
          : completion.apply(null, reply.getError());
    };
  }

  private static <V, T> Completion<V, T> fromScala(Function1<Try<V>, T> function) {
    return (value, failure) ->
        function.apply(failure == null ? new Success<>(value) : new Failure<>(failure));
  }

  private static <A, B> Function<A, B> unchecked(
      org.apache.pekko.japi.function.Function<A, B> function) {
    return argument -> {
      try {
        return function.apply(argument);
      } catch (Exception e) {
        throw PekkoInternals.undeclared(e);
      }
    };
  }

  /** Pekko names the logger after its first caller, which would be this class. */
  @Override
  public Logger log() {
    if (!loggerChosen) {
      real.checkCurrentActorThread();
      if (!real.hasCustomLoggerName()) {
        real.setLoggerName(firstCaller());
      }
      loggerChosen = true;
    }
    return real.log();
  }

  private static String firstCaller() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .filter(name -> NOT_THE_LOGGER.stream().noneMatch(name::startsWith))
                    .findFirst())
        .orElse(Behavior.class.getName());
  }

  @Override
  public final void setLoggerName(String name) {
    real.setLoggerName(name);
  }

  @Override
  public final boolean hasCustomLoggerName() {
    return real.hasCustomLoggerName();
  }

  @Override
  public final ActorRef<T> self() {
    return real.self();
  }

  @Override
  public final ActorSystem<Nothing$> system() {
    return real.system();
  }

  @Override
  public final scala.collection.Iterable<ActorRef<Nothing$>> children() {
    return real.children();
  }

  @Override
  public final Option<ActorRef<Nothing$>> child(String name) {
    return real.child(name);
  }

  @Override
  public final ExecutionContextExecutor executionContext() {
    return real.executionContext();
  }

  @Override
  public final org.apache.pekko.actor.ActorContext classicActorContext() {
    return real.classicActorContext();
  }

  @Override
  public final <U> ActorRef<U> internalSpawnMessageAdapter(Function1<U, T> function, String name) {
    return real.internalSpawnMessageAdapter(function, name);
  }

  @Override
  public final void onUnhandled(T message) {
    real.onUnhandled(message);
  }

  @Override
  public final void clearMdc() {
    real.clearMdc();
  }

  @Override
  public final void checkCurrentActorThread() {
    real.checkCurrentActorThread();
  }

  // The trait's private fields. Every method that would use one is overridden above, or is called
  // only by Pekko's ActorAdapter, on its own context.

  @Override
  public final LoggingContext org$apache$pekko$actor$typed$internal$ActorContextImpl$$_logging() {
    throw unused();
  }

  @Override
  public final void org$apache$pekko$actor$typed$internal$ActorContextImpl$$_logging_$eq(
      LoggingContext value) {
    throw unused();
  }

  @Override
  public final ActorRef<Object>
      org$apache$pekko$actor$typed$internal$ActorContextImpl$$messageAdapterRef() {
    throw unused();
  }

  @Override
  public final void org$apache$pekko$actor$typed$internal$ActorContextImpl$$messageAdapterRef_$eq(
      ActorRef<Object> value) {
    throw unused();
  }

  @Override
  public final scala.collection.immutable.List<Tuple2<Class<?>, Function1<Object, T>>>
      org$apache$pekko$actor$typed$internal$ActorContextImpl$$_messageAdapters() {
    throw unused();
  }

  @Override
  public final void org$apache$pekko$actor$typed$internal$ActorContextImpl$$_messageAdapters_$eq(
      scala.collection.immutable.List<Tuple2<Class<?>, Function1<Object, T>>> value) {
    throw unused();
  }

  @Override
  public final TimerSchedulerCrossDslSupport<T>
      org$apache$pekko$actor$typed$internal$ActorContextImpl$$_timer() {
    throw unused();
  }

  @Override
  public final void org$apache$pekko$actor$typed$internal$ActorContextImpl$$_timer_$eq(
      TimerSchedulerCrossDslSupport<T> value) {
    throw unused();
  }

  @Override
  public final Thread
      org$apache$pekko$actor$typed$internal$ActorContextImpl$$_currentActorThread() {
    throw unused();
  }

  @Override
  public final void org$apache$pekko$actor$typed$internal$ActorContextImpl$$_currentActorThread_$eq(
      Thread value) {
    throw unused();
  }

  private static UnsupportedOperationException unused() {
    return new UnsupportedOperationException("pekko-cic does not support this version of Pekko");
  }
}
