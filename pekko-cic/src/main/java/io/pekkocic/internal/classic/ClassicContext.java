package io.pekkocic.internal.classic;

import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.actor.MemberHandle;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.pekko.ClassicContextStandIn;
import io.pekkocic.internal.pekko.ClassicTimersStandIn;
import io.pekkocic.internal.pekko.SchedulerStandIn.Timing;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.Timers;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;
import scala.PartialFunction;
import scala.runtime.BoxedUnit;

/** The context of a classic member. It makes each call on the context that a typed one has. */
final class ClassicContext extends ClassicContextStandIn {
  private final ActorContext real;
  private final org.apache.pekko.actor.typed.javadsl.ActorContext<Object> typed;
  private final Host.Context recording;
  private final MemberHandle handle;
  private final Receives receives;
  private @Nullable Map<Object, Timing> constructorsTimers = new LinkedHashMap<>();
  private boolean stopping;
  private boolean retired;

  ClassicContext(
      ActorContext real,
      org.apache.pekko.actor.typed.javadsl.ActorContext<Object> typed,
      MemberHandle handle,
      Receives receives) {
    super(real, MemberScheduler.systemFor(real.system()));
    this.real = real;
    this.typed = typed;
    this.recording = (Host.Context) typed;
    this.handle = handle;
    this.receives = receives;
  }

  /**
   * Returns the context of the classic member that this thread is running, if it is running one.
   */
  static @Nullable ClassicContext ofThisThread() {
    Sender running = CurrentMember.ofThisThread().sender();
    MemberActor actor =
        running != null && running.listener() instanceof TypedActorContext<?> typed
            ? MemberActor.at(Adapter.toClassic(typed.asJava().getSelf()))
            : null;
    ClassicBehavior behavior = actor == null ? null : actor.latest();
    return behavior == null ? null : behavior.context();
  }

  MemberHandle handle() {
    return handle;
  }

  ContextCalls calls() {
    return recording.calls();
  }

  boolean isStopping() {
    return stopping;
  }

  /** From now on, the instance can change nothing that the member has under way. */
  void retire() {
    retired = true;
  }

  /** Tells whether a call is to have an effect. */
  boolean takesCalls() {
    return !retired && !Rehearsal.swallowsSend();
  }

  void checkOwnWork(String method) {
    if (!recording.isOwnWork()) {
      throw new IllegalStateException(
          "Only %s itself may call %s, while it starts or handles a message. From a future, use Checkpointed.pipeToSelf."
              .formatted(self().path(), method));
    }
  }

  private boolean takes(String method) {
    boolean takes = takesCalls();
    if (takes) {
      checkOwnWork(method);
    }
    return takes;
  }

  void constructed(Actor actor) {
    Map<Object, Timing> started = Objects.requireNonNull(constructorsTimers);
    constructorsTimers = null;
    if (actor instanceof Timers timed) {
      MemberTimers timers = new MemberTimers();
      ActorFields.of(actor).replace(actor, timers.replaceIn(timed, started), timers);
    }
  }

  /** Notes a timer that Pekko's own timers have started, which only a constructor should reach. */
  void onEarlyTimer(Object key, Timing timing) {
    if (constructorsTimers != null) {
      constructorsTimers.put(key, timing);
    } else {
      calls()
          .refuse(
              "cannot start a timer",
              "It uses timers that its constructor handed to another object. Call getTimers() at each use, or hand them over in preStart.");
    }
  }

  @Override
  protected ActorRef onSpawn(Props props, @Nullable String name) {
    if (retired) {
      return real.system().deadLetters();
    }
    checkOwnWork("actorOf");
    return recording.actorOf(props, name);
  }

  @Override
  protected void onStopChild(ActorRef child) {
    if (takesCalls() && recording.isOwnWork()) {
      typed.stop(Adapter.toTyped(child));
    }
  }

  @Override
  protected boolean onStopSelf() {
    boolean own = recording.isOwnWork();
    if (own && takesCalls()) {
      stopping = true;
    }
    return own;
  }

  @Override
  protected void onWatch(ActorRef other, @Nullable Object message) {
    if (!takes("watch")) {
      return;
    }
    if (message == null) {
      typed.watch(Adapter.toTyped(other));
    } else {
      typed.watchWith(Adapter.toTyped(other), ClassicSignal.standingFor(message));
    }
  }

  @Override
  protected void onUnwatch(ActorRef other) {
    if (takes("unwatch")) {
      typed.unwatch(Adapter.toTyped(other));
    }
  }

  @Override
  protected void onReceiveTimeout(@Nullable Duration timeout) {
    if (!takes("setReceiveTimeout")) {
      return;
    }
    if (timeout == null) {
      typed.cancelReceiveTimeout();
    } else {
      typed.setReceiveTimeout(timeout, ClassicSignal.RECEIVE_TIMEOUT);
    }
  }

  @Override
  protected boolean showsChildren() {
    return !retired;
  }

  @Override
  public void become(PartialFunction<Object, BoxedUnit> behavior, boolean discardOld) {
    if (takes("become")) {
      receives.become(behavior, discardOld);
    }
  }

  @Override
  public void unbecome() {
    if (takes("unbecome")) {
      receives.unbecome();
    }
  }

  private final class MemberTimers extends ClassicTimersStandIn {
    MemberTimers() {
      super(real);
    }

    @Override
    protected void start(Object key, Object message, Timing timing) {
      if (takes("its timers")) {
        calls()
            .startTimer(
                key,
                ClassicSignal.standingFor(message),
                timing.first(),
                timing.repeat(),
                timing.interval());
      }
    }

    @Override
    public boolean isTimerActive(Object key) {
      return takesCalls() && calls().isTimerActive(key);
    }

    @Override
    public void cancel(Object key) {
      if (takes("its timers")) {
        calls().cancelTimer(key);
      }
    }

    @Override
    public void cancelAll() {
      if (takes("its timers")) {
        calls().cancelTimers();
      }
    }
  }
}
