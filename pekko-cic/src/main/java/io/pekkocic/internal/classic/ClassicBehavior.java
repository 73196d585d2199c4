package io.pekkocic.internal.classic;

import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.actor.MemberHandle;
import io.pekkocic.internal.mailbox.LocalEvent;
import io.pekkocic.internal.pekko.ClassicInternals;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.FSM;
import org.apache.pekko.actor.Kill;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.SupervisorStrategy;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.persistence.Eventsourced;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** One instance of a user's classic actor, as the typed behavior that a member runs. */
final class ClassicBehavior extends ExtensibleBehavior<Object> implements Host {
  /** Has the actor go on with what a failure or a recovery left unfinished. */
  private enum Continue implements LocalEvent {
    INSTANCE
  }

  private final MemberActor outer;
  private final ClassicContext context;
  private final Receives receives;
  private @Nullable Actor actor;
  private @Nullable Envelope failedOn;
  private boolean ended;

  private ClassicBehavior(
      org.apache.pekko.actor.typed.javadsl.ActorContext<Object> typed, MemberHandle handle) {
    outer = Objects.requireNonNull(MemberActor.at(Adapter.toClassic(typed.getSelf())));
    receives = new Receives(this::actor, (Host.Context) typed, handle);
    context = new ClassicContext(outer.getContext(), typed, handle, receives);
  }

  static Behavior<Object> of(Props props, MemberHandle handle) {
    return Behaviors.setup(typed -> new ClassicBehavior(typed, handle).start(props));
  }

  ClassicContext context() {
    return context;
  }

  @Override
  public Actor actor() {
    return Objects.requireNonNull(actor);
  }

  private Behavior<Object> start(Props props) {
    outer.runs(this);
    Throwable failure = outer.takeFailure();
    try {
      actor = ClassicInternals.construct(context, () -> ClassicInternals.newActor(props));
      refuseOwnState(actor);
      context.constructed(actor);
      receives.begin();
      if (failure != null && context.calls().isRepeatingStart()) {
        actor.aroundPostRestart(failure);
      } else {
        actor.aroundPreStart();
      }
      receives.started();
    } catch (Exception e) {
      throw ClassicInternals.failedStart(context.self(), e);
    } finally {
      context.withdrawStop();
    }
    return context.isStopping() ? stop() : this;
  }

  private void refuseOwnState(Actor made) {
    if (made instanceof FSM || made instanceof Eventsourced) {
      context
          .calls()
          .refuse(
              "cannot be a member",
              "An FSM or a persistent actor keeps its state where no checkpoint can reach it. Leave out Checkpointed.props, or write it as an AbstractActor with become and @Saved fields.");
    }
  }

  /** Returns null if the constructor has failed. */
  @Nullable SupervisorStrategy supervisorStrategy() {
    if (actor == null) {
      return null;
    }
    // A decider may ask for the sender, which is the child that has failed.
    context.setCurrent(envelope(Continue.INSTANCE, outer.getSender()));
    return actor.supervisorStrategy();
  }

  @Override
  public Behavior<Object> receive(TypedActorContext<Object> typed, Object message) {
    return handle(envelope(ClassicSignal.meantBy(message), outer.getSender()));
  }

  @Override
  public Behavior<Object> receiveSignal(TypedActorContext<Object> typed, Signal signal) {
    if (signal instanceof org.apache.pekko.actor.typed.Terminated terminated) {
      ActorRef gone = Adapter.toClassic(terminated.getRef());
      return handle(envelope(ClassicInternals.terminated(gone), gone));
    }
    if (signal == Continue.INSTANCE) {
      return handle(null);
    }
    if (signal instanceof PreRestart) {
      discard();
    } else if (signal instanceof PostStop && !ended) {
      context.calls().release();
      end(Actor::aroundPostStop);
    }
    return Behaviors.same();
  }

  private Envelope envelope(Object message, ActorRef sender) {
    return Envelope.apply(message, sender, context.system());
  }

  /**
   * Unstashed messages are handled in the same step, so none of the member's own overtakes them.
   */
  private Behavior<Object> handle(@Nullable Envelope arrived) {
    Deque<Envelope> unstashed = context.unstashed();
    Envelope next = arrived;
    if (arrived != null) {
      failedOn = null;
    }
    if (!unstashed.isEmpty() || context.isStopping()) {
      if (arrived != null) {
        unstashed.add(arrived);
      }
      next = context.isStopping() ? null : unstashed.poll();
    }
    try {
      while (next != null) {
        deliver(next);
        next = context.isStopping() || unstashed.isEmpty() ? null : unstashed.poll();
      }
    } finally {
      if (next != null) {
        failedOn = next;
        continueLater();
      }
    }
    return context.isStopping() ? stop() : Behaviors.same();
  }

  private void deliver(Envelope envelope) {
    context.setCurrent(envelope);
    if (envelope.message() instanceof Kill) {
      throw ClassicInternals.killed();
    }
    try {
      if (envelope.message() instanceof PoisonPill) {
        context.onStopSelf();
      } else {
        actor().aroundReceive(receives.current(), envelope.message());
      }
    } finally {
      context.withdrawStop();
    }
    context.setCurrent(null);
  }

  private void continueLater() {
    if (context.isStopping() || !context.unstashed().isEmpty()) {
      context.self().tell(Continue.INSTANCE, ActorRef.noSender());
    }
  }

  /** Runs {@code postStop} now, so that what it sends is part of the work that stops the actor. */
  private Behavior<Object> stop() {
    ended = true;
    try {
      actor().aroundPostStop();
    } catch (Exception e) {
      context.system().log().error(e, "postStop of {} failed", context.self().path());
    } finally {
      context.withdrawStop();
    }
    for (Envelope left = context.unstashed().poll();
        left != null;
        left = context.unstashed().poll()) {
      context
          .system()
          .deadLetters()
          .tell(new DeadLetter(left.message(), left.sender(), context.self()), left.sender());
    }
    return Behaviors.stopped();
  }

  /**
   * The hooks free what the instance holds. Its children and its stash belong to the checkpoint.
   */
  private void discard() {
    Throwable failure = outer.takeFailure();
    if (ended) {
      return;
    }
    context.setCurrent(failedOn);
    Option<Object> message = Option.apply(failedOn == null ? null : failedOn.message());
    end(failure == null ? Actor::aroundPostStop : old -> old.aroundPreRestart(failure, message));
  }

  private void end(Consumer<Actor> hook) {
    ended = true;
    context.retire();
    try {
      hook.accept(actor());
    } finally {
      context.withdrawStop();
    }
  }

  @Override
  public List<Part> parts(BooleanSupplier stateHasChanged) {
    List<Part> parts = new ArrayList<>();
    try {
      receives.save(parts, stateHasChanged);
    } finally {
      context.withdrawStop();
    }
    StashedMessages.save(actor(), context, parts);
    return parts;
  }

  @Override
  public void restore(List<Part> parts) {
    try {
      receives.restore(parts);
    } finally {
      context.withdrawStop();
    }
    StashedMessages.restore(parts, actor(), context);
    continueLater();
  }
}
