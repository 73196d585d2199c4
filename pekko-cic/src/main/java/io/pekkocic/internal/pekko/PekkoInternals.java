package io.pekkocic.internal.pekko;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.FunctionRef;
import org.apache.pekko.actor.LocalActorRef;
import org.apache.pekko.actor.dungeon.ChildrenContainer.TerminatingChildrenContainer;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.SuperviseBehavior;
import org.apache.pekko.actor.typed.internal.ActorContextImpl;
import org.apache.pekko.actor.typed.internal.AdaptMessage;
import org.apache.pekko.actor.typed.internal.AdaptWithRegisteredMessageAdapter;
import org.apache.pekko.actor.typed.internal.BehaviorImpl;
import org.apache.pekko.actor.typed.internal.InterceptorImpl;
import org.apache.pekko.actor.typed.internal.RestartSupervisor;
import org.apache.pekko.actor.typed.internal.StashBufferImpl;
import org.apache.pekko.actor.typed.internal.TimerSchedulerImpl;
import org.apache.pekko.actor.typed.internal.UnstashException;
import org.apache.pekko.actor.typed.internal.adapter.ActorRefAdapter;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.apache.pekko.dispatch.MessageQueue;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** What members need of Pekko Typed that its public API does not give. A test pins each method. */
@SuppressWarnings("unchecked") // Pekko erases the message types of these internals, too.
public final class PekkoInternals {
  private static final String CONTEXT = ActorContextImpl.class.getName();

  // Adapters and pipeToSelf share one wrapper. Only the way in which it is sent tells them apart.
  private static final ClassValue<Boolean> IS_ADAPTER_FUNCTION =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> function) {
          return function.getName().startsWith(CONTEXT)
              && isCalledFrom(FunctionRef.class.getName(), "$bang");
        }
      };

  private static final VarHandle RESTART_IN_PROGRESS =
      field(RestartSupervisor.class, "restartingInProgress");

  private static final VarHandle STASH_CONTEXT = field(StashBufferImpl.class, "ctx");

  private static final VarHandle TIMERS_CONTEXT = field(TimerSchedulerImpl.class, "ctx");

  private PekkoInternals() {}

  /** Tells, while {@code message} is being sent, whether it is the result of a future. */
  public static boolean isPiped(Object message) {
    return message instanceof AdaptMessage<?, ?> adapted
        && !IS_ADAPTER_FUNCTION.get(adapted.adapter().getClass());
  }

  /** Tells whether the current send is the request of {@code ActorContext.ask}. */
  public static boolean isAsking() {
    return isCalledFrom(CONTEXT, "ask");
  }

  /** Returns the message that was given to an adapter or by a future, or else {@code message}. */
  public static Object unwrap(Object message) {
    if (message instanceof AdaptMessage<?, ?> adapted) {
      return adapted.message();
    }
    return message instanceof AdaptWithRegisteredMessageAdapter<?> bare ? bare.msg() : message;
  }

  /** Wraps {@code message} as if it had been sent to the receiver's message adapter. */
  public static Object forAdapter(Object message) {
    return new AdaptWithRegisteredMessageAdapter<>(message);
  }

  public static boolean isTimer(Object message) {
    return message instanceof TimerSchedulerImpl.TimerMsg;
  }

  public static boolean isEndOfBackoff(Object message) {
    return message instanceof RestartSupervisor.ScheduledRestart;
  }

  public static boolean isRestartSupervisor(BehaviorInterceptor<?, ?> interceptor) {
    return interceptor instanceof RestartSupervisor;
  }

  /** Tells whether this is a supervisor that waits for a backoff to end or for children to stop. */
  public static boolean isRestarting(BehaviorInterceptor<?, ?> interceptor) {
    return isRestartSupervisor(interceptor) && RESTART_IN_PROGRESS.get(interceptor) != null;
  }

  /** Returns the behavior that stops an actor as failed, past any supervisor. */
  public static <T> Behavior<T> failed(Throwable cause) {
    return BehaviorImpl.failed(cause);
  }

  public static @Nullable Throwable failureOf(Behavior<?> behavior) {
    return behavior instanceof BehaviorImpl.FailedBehavior failed ? failed.cause() : null;
  }

  /** Returns the outermost interceptor of a started behavior, if it has one. */
  public static <T> @Nullable BehaviorInterceptor<T, T> interceptorOf(Behavior<T> behavior) {
    return behavior instanceof InterceptorImpl<?, ?> layer
        ? (BehaviorInterceptor<T, T>) layer.interceptor()
        : null;
  }

  public static <T> Behavior<T> beneathInterceptor(Behavior<T> behavior) {
    return ((InterceptorImpl<T, T>) behavior).nestedBehavior();
  }

  /** Returns the behavior beneath all of a started behavior's interceptors. */
  public static <T> Behavior<T> innermost(Behavior<T> behavior) {
    Behavior<T> rest = behavior;
    while (rest instanceof InterceptorImpl<?, ?>) {
      rest = beneathInterceptor(rest);
    }
    return rest;
  }

  /** Puts an interceptor, as it is, around a started behavior. */
  public static <T> Behavior<T> intercept(BehaviorInterceptor<T, T> by, Behavior<T> started) {
    return new InterceptorImpl<>(by, started);
  }

  /**
   * A failure during unstashing carries the behavior that it struck, which Pekko then continues
   * with or signals. Returns the same failure, carrying what {@code replace} makes of that.
   */
  public static <T> RuntimeException redirect(
      RuntimeException failure, UnaryOperator<Behavior<T>> replace) {
    return failure instanceof UnstashException<?> unstash
        ? new UnstashException<>(unstash.cause(), replace.apply((Behavior<T>) unstash.behavior()))
        : failure;
  }

  public static boolean isFromUnstashing(Throwable failure) {
    return failure instanceof UnstashException<?>;
  }

  public static Throwable causeOf(Throwable failure) {
    return failure instanceof UnstashException<?> unstash ? unstash.cause() : failure;
  }

  /** Throws any exception without declaring it, as Scala code does. */
  public static <E extends Throwable> RuntimeException undeclared(Throwable failure) throws E {
    throw (E) failure;
  }

  /** As {@code Adapter.toClassic}, which takes no stand-in. */
  public static org.apache.pekko.actor.ActorContext classicOf(ActorContext<?> context) {
    return context.classicActorContext();
  }

  /** Tells whether {@code Adapter.toClassic} takes this reference. */
  public static boolean hasClassicRef(org.apache.pekko.actor.typed.ActorRef<?> ref) {
    return ref instanceof ActorRefAdapter;
  }

  /**
   * Returns what {@code Behaviors.supervise} has wrapped for its chain of calls, or else the
   * behavior.
   */
  public static Behavior<?> unwrapSupervise(Behavior<?> behavior) {
    return behavior instanceof SuperviseBehavior<?> chain ? chain.wrapped() : behavior;
  }

  /** Publishes a message as one that the actor did not handle. */
  public static <T> void unhandled(ActorContext<T> context, T message) {
    context.asScala().onUnhandled(message);
  }

  /** Tells whether the value is this context, or timers or a stash that were made for it. */
  public static boolean belongsTo(Object value, ActorContext<?> context) {
    if (value instanceof TimerSchedulerImpl<?> timers) {
      return TIMERS_CONTEXT.get(timers) == context;
    }
    return (value instanceof StashBuffer<?> stash ? contextOf(stash) : value) == context;
  }

  /** Returns the context that a stash was made for. */
  public static Object contextOf(StashBuffer<?> stash) {
    return STASH_CONTEXT.get(stash);
  }

  public static MessageQueue queueOf(ActorContext<?> context) {
    return cellOf(context).mailbox().messageQueue();
  }

  /** Returns the queue of a local actor that is not at the top level, and so has one at once. */
  public static MessageQueue queueOf(ActorRef actor) {
    return ((LocalActorRef) actor).underlying().mailbox().messageQueue();
  }

  /** Tells whether the actor's mailbox is closed, which comes just before its clean-up. */
  @SuppressWarnings("deprecation") // Death watch, its replacement, cannot be asked.
  public static boolean isTerminated(ActorRef actor) {
    return actor.isTerminated();
  }

  public static boolean isStopping(ActorContext<?> context) {
    return cellOf(context).childrenRefs().isTerminating();
  }

  /** Returns the children that have been told to stop, and have not yet. */
  public static Set<ActorRef> stoppingChildren(ActorContext<?> context) {
    return cellOf(context).childrenRefs() instanceof TerminatingChildrenContainer children
        ? CollectionConverters.asJava(children.toDie())
        : Set.of();
  }

  /** Scala prefixes the name of a private field that an inner class uses. */
  static VarHandle field(Class<?> owner, String name) {
    try {
      Field field =
          Stream.of(owner.getDeclaredFields())
              .filter(it -> it.getName().equals(name) || it.getName().endsWith("$$" + name))
              .findFirst()
              .orElseThrow(() -> new NoSuchFieldException(owner.getName() + "." + name));
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).unreflectVarHandle(field);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("pekko-cic does not support this version of Pekko: " + e, e);
    }
  }

  static ActorCell cellOf(ActorContext<?> context) {
    return (ActorCell) classicOf(context);
  }

  private static boolean isCalledFrom(String type, String method) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getClassName().equals(type) && frame.getMethodName().equals(method)));
  }
}
