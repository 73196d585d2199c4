package io.pekkocic.internal.actor.pending;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.AskAddress;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.pekko.ContextStandIn.Completion;
import io.pekkocic.internal.pekko.ReceptionistCommand;
import io.pekkocic.internal.pekko.TimersStandIn.Repeat;
import io.pekkocic.internal.store.format.StoredRef;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** Enters an actor's calls on its context in its table, and hands out the events that follow. */
public final class ContextCalls {
  private final PendingTable table;
  private final Owner owner;
  private final Habits habits;
  private final Predicate<Object> onFunction;

  /**
   * Creates the calls of one actor.
   *
   * @param onFunction gets each function that only a checkpoint can show to be storable, and tells
   *     whether it is the first of its class
   */
  public ContextCalls(PendingTable table, Habits habits, Predicate<Object> onFunction) {
    this.habits = habits;
    this.table = table;
    this.owner = table.owner();
    this.onFunction = onFunction;
  }

  public void startTimer(
      Object key, Object message, Duration first, Repeat repeat, Duration interval) {
    verify("cannot start a timer", message);
    if (key != message && key.getClass() != Object.class) {
      var unused = onFunction.test(key);
    }
    if (repeat == Repeat.NEVER
        || !repeatsHandler(Timer.KIND + " " + message.getClass().getName())) {
      table.add(new Timer(key, message, Owner.after(first), repeat, interval));
    }
  }

  public boolean isTimerActive(Object key) {
    return table.has(new Timer.Key(key));
  }

  public void cancelTimer(Object key) {
    table.remove(new Timer.Key(key));
  }

  public void cancelTimers() {
    table.all().stream()
        .filter(Timer.class::isInstance)
        .map(Pending::key)
        .toList()
        .forEach(table::remove);
  }

  public void setReceiveTimeout(Duration timeout, Object message) {
    verify("cannot set a receive timeout", message);
    if (!repeatsHandler(ReceiveTimeout.KIND)) {
      table.add(new ReceiveTimeout(timeout, message));
    }
  }

  public void cancelReceiveTimeout() {
    if (table.remove(ReceiveTimeout.KIND) == null) {
      owner.context().cancelReceiveTimeout();
    }
  }

  public Cancellable scheduleOnce(Duration delay, ActorRef<?> target, Object message) {
    return schedule(delay, Duration.ZERO, target, message, null);
  }

  /**
   * Sends a message after {@code delay}, and then after each {@code interval} unless it is zero.
   */
  public Cancellable schedule(
      Duration delay,
      Duration interval,
      ActorRef<?> target,
      Object message,
      org.apache.pekko.actor.@Nullable ActorRef sender) {
    verify("cannot schedule a message", message);
    if (table.isRepeatingStart() && !table.isResuming()) {
      DelayedSend left = table.leftBySameCall(DelayedSend.class);
      return new ScheduledSend(left == null ? 0 : left.key(), left);
    }
    DelayedSend send =
        new DelayedSend(
            AskAddress.newNumber(), target, message, typed(sender), Owner.after(delay), interval);
    table.add(send);
    return new ScheduledSend(send.key(), send);
  }

  /** Returns false if the actor has scheduled no message of this number. */
  public boolean cancelSend(long number) {
    return table.remove(number) != null;
  }

  /** Sends to a member once the work so far is stored. */
  public void sendAfterCommit(
      ActorRef<?> target, Object message, org.apache.pekko.actor.@Nullable ActorRef sender) {
    verify("cannot send a message", message);
    if (table.isRepeatingStart()) {
      var unused = table.leftBySameCall(DelayedSend.class);
    } else {
      table.add(
          new DelayedSend(
              AskAddress.newNumber(),
              target,
              message,
              typed(sender),
              DelayedSend.AFTER_COMMIT,
              Duration.ZERO));
    }
  }

  private static @Nullable ActorRef<?> typed(org.apache.pekko.actor.@Nullable ActorRef sender) {
    return sender == null ? null : Adapter.toTyped(sender);
  }

  public <Q, A> void ask(
      RecipientRef<Q> target,
      Duration timeout,
      Function<ActorRef<A>, Q> request,
      Completion<Object, ?> completion,
      Object function) {
    ask(
        target,
        timeout,
        completion,
        function,
        replyTo -> {
          Q message = request.apply(Adapter.toTyped(replyTo));
          return () -> target.tell(message);
        });
  }

  /** {@code request} gets the reference for the answer, and returns what sends the request. */
  public void ask(
      Object target,
      Duration timeout,
      Completion<Object, ?> completion,
      Object function,
      Function<org.apache.pekko.actor.ActorRef, Runnable> request) {
    if (table.isRepeatingStart()) {
      AwaitedResult left = table.leftBySameCall(AwaitedResult.class);
      if (left != null && left.isAsk() && left.adopt(completion)) {
        // A member passes over this, and has the first request. An outsider has lost that one.
        request.apply(left.replyTo(owner)).run();
      }
      return;
    }
    String subject = "[%s] after [%d ms].".formatted(target, timeout.toMillis());
    AwaitedResult ask =
        new AwaitedResult(AskAddress.newNumber(), Owner.after(timeout), subject, completion);
    proveSoon(ask, function);
    Runnable send = request.apply(ask.replyTo(owner));
    table.add(ask);
    send.run();
  }

  public void pipe(CompletionStage<?> future, Completion<Object, ?> completion, Object function) {
    if (table.isRepeatingStart()) {
      AwaitedResult left = table.leftBySameCall(AwaitedResult.class);
      if (left != null && !left.isAsk() && left.adopt(completion)) {
        left.await(future);
      }
      return;
    }
    AwaitedResult pipe =
        new AwaitedResult(AskAddress.newNumber(), AwaitedResult.NO_DEADLINE, "", completion);
    proveSoon(pipe, function);
    table.add(pipe);
    pipe.await(future);
  }

  /** {@code anew} is for a child that a repeated start has spawned again, after its end. */
  public void watch(ActorRef<?> target, @Nullable Object message, boolean anew) {
    if (message != null) {
      verify("cannot watch an actor", message);
    }
    String entity = entityAt(target);
    if (entity != null) {
      EntityWatch watch = new EntityWatch(entity, target, message);
      if (!entity.equals(owner.member().id()) && !table.isRepeatingStart()) {
        table.add(watch);
        watch.request(owner, EntityWatch.BEGIN);
      }
    } else if (table.get(new Watch.Key(target)) instanceof Watch earlier) {
      if (!Objects.equals(earlier.message(), message)) {
        throw new IllegalStateException(
            "%s is watched already, with another termination message. Unwatch it first."
                .formatted(target));
      }
    } else if (!target.equals(owner.context().getSelf()) && (anew || !repeatsHandler(Watch.KIND))) {
      Watch watch = new Watch(target, message);
      if (anew) {
        table.forgetEndOf(watch.nameIfMember());
      }
      table.add(watch);
    }
  }

  public void unwatch(ActorRef<?> target) {
    String entity = entityAt(target);
    if (entity != null) {
      if (table.remove(EntityWatch.numberFor(entity)) instanceof EntityWatch watch) {
        watch.request(owner, EntityWatch.END);
      }
    } else if (table.remove(new Watch.Key(target)) == null) {
      // The member may have had another actor when the watch began.
      Watch watch = watchOn(target);
      if (watch != null) {
        table.remove(watch.key());
      }
      owner.context().unwatch(target);
    }
  }

  private @Nullable String entityAt(ActorRef<?> target) {
    Peers peers = owner.group().peers();
    StoredRef address = peers == null ? null : peers.addressOf(target.path());
    return address != null && address.kind() == StoredRef.Kind.MEMBER ? address.target() : null;
  }

  private @Nullable Watch watchOn(ActorRef<?> actor) {
    if (table.get(new Watch.Key(actor)) instanceof Watch watch) {
      return watch;
    }
    for (Pending pending : table.all()) {
      if (pending instanceof Watch watch && watch.isOn(actor)) {
        return watch;
      }
    }
    return null;
  }

  /** Notes an adapter. One of the start's is not saved: every start registers those. */
  public void adapter(Class<?> messageClass, Object function) {
    if (table.isStarting()) {
      table.noteStartsAdapter(messageClass);
      return;
    }
    var unused = onFunction.test(function);
    Class<?> boxed = MethodType.methodType(messageClass).wrap().returnType();
    table.add(new LateAdapter(boxed.getName(), function));
  }

  /** Notes what the actor tells the receptionist. Returns true to keep that back. */
  public boolean keepsFromReceptionist(ReceptionistCommand command) {
    if (command.kind() == ReceptionistCommand.Kind.DEREGISTER) {
      table.remove(command.as(ReceptionistCommand.Kind.REGISTER));
      return table.isRepeatingStart();
    }
    return repeatsHandler(command.kind() + " " + command.keyId())
        || !table.put(new Registration(command));
  }

  /** Tells whether this is for the table to look at, and not plainly for the behavior. */
  public static boolean isEvent(Object messageOrSignal) {
    return messageOrSignal instanceof AskReply
        || messageOrSignal instanceof Due
        || messageOrSignal instanceof Terminated;
  }

  /** Returns what the behavior should get for an event, or null. Call it as the member. */
  public @Nullable Object translate(Object event) {
    if (event instanceof Due due) {
      Pending pending = due.pending();
      return table.get(pending.key()) == pending ? table.fire(pending, null) : null;
    }
    if (event instanceof Terminated terminated) {
      Watch watch = watchOn(terminated.getRef());
      return watch == null ? event : table.fire(watch, event);
    }
    AskReply reply = (AskReply) event;
    Pending asked = table.get(reply.ask());
    if (asked != null) {
      return table.fire(asked, reply.value());
    }
    if (reply.ask() == EntityWatch.BEGIN) {
      table.add(new Watcher((ActorRef<?>) reply.value()));
    } else if (reply.ask() == EntityWatch.END) {
      table.remove(new Watcher((ActorRef<?>) reply.value()).key());
    } else {
      owner.context().getSystem().deadLetters().tell(reply.value());
    }
    return null;
  }

  /** Tells whether the actor is running its start again, after a recovery or a rollback. */
  public boolean isRepeatingStart() {
    return table.isRepeatingStart();
  }

  public boolean isInGroup(ActorRef<?> actor) {
    return owner.group().values().leadingIntoGroup(actor) != null;
  }

  /** Stops the member once its handler returns. */
  public void refuse(String what, String why) {
    owner.tracker().refuse(what, new CheckpointException(why));
  }

  /** Ends what is scheduled for an actor that is stopped from outside. Its checkpoint keeps it. */
  public void release() {
    table.release();
  }

  /** Notes a handler's call, and tells whether a start's call is one that a handler has made. */
  private boolean repeatsHandler(String kind) {
    if (!table.isStarting()) {
      habits.note(kind);
    }
    return table.isRepeatingStart() && !table.isResuming() && habits.include(kind);
  }

  private void proveSoon(AwaitedResult result, Object function) {
    if (onFunction.test(function)) {
      result.checkAskersOf(function);
    }
  }

  private void verify(String what, Object message) {
    try {
      owner.group().values().verify(message, true);
    } catch (CheckpointException e) {
      owner.tracker().refuse(what, e);
    }
  }
}
