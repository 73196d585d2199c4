package io.pekkocic;

import io.pekkocic.internal.actor.Definition;
import io.pekkocic.internal.actor.Definition.Style;
import io.pekkocic.internal.actor.Joining;
import io.pekkocic.internal.classic.ClassicCalls;
import io.pekkocic.internal.classic.MemberProps;
import io.pekkocic.internal.settings.Names;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.GroupRouter;
import org.apache.pekko.actor.typed.javadsl.PoolRouter;
import org.jspecify.annotations.Nullable;

/**
 * Makes an actor a member of a group that recovers together. It needs {@link StampingMailbox}.
 *
 * <pre>{@code
 * static Behavior<Command> create() {
 *   return Checkpointed.actor(Behaviors.setup(Account::new));
 * }
 *
 * @Saved private long cents;
 * }</pre>
 */
public final class Checkpointed {
  private Checkpointed() {}

  /**
   * Returns a member whose state is its {@link Saved} fields. Put it around the actor's first
   * behavior, outside {@code setup}, {@code withTimers} and {@code withStash}.
   *
   * <p>Its id is its actor path, or in a cluster its entity's type and id. Its checkpoints also
   * hold its timers, watches, asks, stashes, adapters, children and registrations with the
   * receptionist. The behavior's setup runs again after each recovery and rollback, but what that
   * sends to members, or sets up in the context, takes effect only the first time.
   *
   * <p>Under Pekko's {@code BehaviorTestKit} and calling-thread dispatcher, and under its {@code
   * ActorTestKit} unless a store is configured, the behavior runs as it is, with no checkpoints.
   */
  public static <T> Behavior<T> actor(Behavior<T> behavior) {
    return actor(MemberOptions.defaults(), behavior);
  }

  /**
   * As {@link #actor(Behavior)}, with an id that does not depend on where the actor is spawned.
   *
   * @param id any text of 1 to 1,000 characters, the same in every run and unique in the group
   */
  public static <T> Behavior<T> actor(String id, Behavior<T> behavior) {
    return actor(id, MemberOptions.defaults(), behavior);
  }

  /** As {@link #actor(Behavior)}, with options. */
  public static <T> Behavior<T> actor(MemberOptions options, Behavior<T> behavior) {
    return around(Style.ACTOR, null, options, behavior);
  }

  /** As {@link #actor(String, Behavior)}, with options. */
  public static <T> Behavior<T> actor(String id, MemberOptions options, Behavior<T> behavior) {
    return around(Style.ACTOR, Names.checkId(id), options, behavior);
  }

  /**
   * As {@link #actor(Behavior)}, for an actor whose state is in the arguments of behavior
   * functions.
   *
   * @param stateClass the class of what {@link Member#saves} supplies, or a supertype of it
   * @param factory gives the behavior for {@link Member#restored}, or the first one
   */
  public static <T, S> Behavior<T> actor(
      Class<S> stateClass, Function<Member<S>, Behavior<T>> factory) {
    return actor(stateClass, MemberOptions.defaults(), factory);
  }

  /** As {@link #actor(Class, Function)}, with an id. */
  public static <T, S> Behavior<T> actor(
      String id, Class<S> stateClass, Function<Member<S>, Behavior<T>> factory) {
    return actor(id, stateClass, MemberOptions.defaults(), factory);
  }

  /** As {@link #actor(Class, Function)}, with options. */
  public static <T, S> Behavior<T> actor(
      Class<S> stateClass, MemberOptions options, Function<Member<S>, Behavior<T>> factory) {
    return withState(Style.ACTOR, null, stateClass, options, factory);
  }

  /** As {@link #actor(Class, Function)}, with an id and options. */
  public static <T, S> Behavior<T> actor(
      String id,
      Class<S> stateClass,
      MemberOptions options,
      Function<Member<S>, Behavior<T>> factory) {
    return withState(Style.ACTOR, Names.checkId(id), stateClass, options, factory);
  }

  /**
   * Returns a member of the default group that saves its declared state and nothing else. Unlike
   * {@link #actor(String, Class, Function)}, which finds the same state under the same id, it must
   * start its timers and watches again by itself.
   *
   * @param id any text of 1 to 1,000 characters, the same in every run and unique in the group
   * @param stateClass the class of what {@link Member#saves} supplies, or a supertype of it
   * @param factory gives the actor's behavior. It runs again after each recovery and rollback, so
   *     what should happen once belongs under {@code member.restored().isEmpty()}
   * @throws IllegalArgumentException if the id is empty or too long, or the class is primitive
   */
  public static <T, S> Behavior<T> member(
      String id, Class<S> stateClass, Function<Member<S>, Behavior<T>> factory) {
    return member(id, stateClass, MemberOptions.defaults(), factory);
  }

  /** As {@link #member(String, Class, Function)}, with options. */
  public static <T, S> Behavior<T> member(
      String id,
      Class<S> stateClass,
      MemberOptions options,
      Function<Member<S>, Behavior<T>> factory) {
    return withState(Style.MEMBER, Names.checkId(id), stateClass, options, factory);
  }

  /**
   * Returns a member of the default group that has no state to save, such as a relay or a worker.
   * Messages stay tracked on their way through it. Its id is its actor path, which must be the same
   * in every run. When another member's failure undoes its work, it is not restarted: it goes on as
   * it is, and handles again those messages that still count.
   */
  public static <T> Behavior<T> stateless(Behavior<T> behavior) {
    return stateless(MemberOptions.defaults(), behavior);
  }

  /** As {@link #stateless(Behavior)}, with options. */
  public static <T> Behavior<T> stateless(MemberOptions options, Behavior<T> behavior) {
    return around(Style.STATELESS, null, options, behavior);
  }

  /**
   * As Pekko's {@code Adapter.toClassic(context)}, which does not take the context of an {@link
   * #actor(Behavior) actor}. Children and watches that are made through it are the member's, as any
   * others. Its system's scheduler is in no checkpoint.
   */
  public static org.apache.pekko.actor.ActorContext toClassic(ActorContext<?> context) {
    return ClassicCalls.toClassic(context);
  }

  /**
   * Returns props that make a classic actor a member, whose state is its {@link Saved} fields. They
   * carry the mailbox that it needs.
   *
   * <p>Its id is its actor path. Its checkpoints also hold its stash, with each message's sender,
   * its timers, scheduled messages, watches and children, and the behavior that it has become. Its
   * constructor and {@code preStart} run again after each recovery and rollback, but what they send
   * to members, or set up in the context, takes effect only the first time.
   *
   * <p>In a {@code TestActorRef}, and with {@code pekko.cic.run-plain = on}, the actor runs as it
   * is, with no checkpoints.
   *
   * @throws IllegalArgumentException if the props name a mailbox or a router, or are a member's
   */
  public static Props props(Props props) {
    return props(MemberOptions.defaults(), props);
  }

  /** As {@link #props(Props)}, with an id that does not depend on where the actor is created. */
  public static Props props(String id, Props props) {
    return props(id, MemberOptions.defaults(), props);
  }

  /** As {@link #props(Props)}, with options. */
  public static Props props(MemberOptions options, Props props) {
    return MemberProps.of(null, options.values, props);
  }

  /** As {@link #props(String, Props)}, with options. */
  public static Props props(String id, MemberOptions options, Props props) {
    return MemberProps.of(Names.checkId(id), options.values, props);
  }

  /**
   * Asks on behalf of a classic member, as {@code pipe(ask(target, message, timeout)).to(self)}
   * does. The actor gets exactly one message: the answer, or a {@code Status.Failure} for a
   * timeout, or for a wait that a crash interrupted.
   */
  public static void ask(
      org.apache.pekko.actor.ActorContext context,
      ActorRef target,
      Object message,
      Duration timeout) {
    ClassicCalls.ask(context, target, message, timeout);
  }

  /**
   * Gives a classic member a future's result, as {@code pipe(future).to(self)} does. If a crash
   * interrupts the wait, the actor gets a {@code Status.Failure}.
   */
  public static void pipeToSelf(
      org.apache.pekko.actor.ActorContext context, CompletionStage<?> future) {
    ClassicCalls.pipeToSelf(context, future);
  }

  private static <T> Behavior<T> around(
      Style style, @Nullable String id, MemberOptions options, Behavior<T> behavior) {
    Objects.requireNonNull(options, "options");
    Objects.requireNonNull(behavior, "behavior");
    if (style == Style.ACTOR
        && (behavior instanceof GroupRouter || behavior instanceof PoolRouter)) {
      return behavior; // Messages stay tracked on their way through a plain router.
    }
    return Joining.behavior(Definition.of(style, id, null, options.values, handle -> behavior));
  }

  private static <T, S> Behavior<T> withState(
      Style style,
      @Nullable String id,
      Class<S> stateClass,
      MemberOptions options,
      Function<Member<S>, Behavior<T>> factory) {
    Objects.requireNonNull(stateClass, "stateClass");
    Objects.requireNonNull(options, "options");
    Objects.requireNonNull(factory, "factory");
    if (stateClass.isPrimitive()) {
      throw new IllegalArgumentException(
          "The state's class cannot be " + stateClass + ": use its wrapper, or a record.");
    }
    return Joining.behavior(
        Definition.of(
            style,
            id,
            stateClass,
            options.values,
            handle -> factory.apply(new Member<>(stateClass, handle))));
  }
}
