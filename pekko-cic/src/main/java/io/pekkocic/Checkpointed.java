package io.pekkocic;

import io.pekkocic.internal.actor.Definition;
import io.pekkocic.internal.actor.Joining;
import io.pekkocic.internal.settings.Names;
import java.util.Objects;
import java.util.function.Function;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Makes an actor a member of a group that recovers together. It needs {@link StampingMailbox}.
 *
 * <pre>{@code
 * Checkpointed.member(id, Balance.class, member ->
 *     Behaviors.setup(context -> new Account(context, member)));
 * }</pre>
 */
public final class Checkpointed {
  private Checkpointed() {}

  /**
   * Returns a member of the default group.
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
    Names.checkId(id);
    Objects.requireNonNull(stateClass, "stateClass");
    Objects.requireNonNull(options, "options");
    Objects.requireNonNull(factory, "factory");
    if (stateClass.isPrimitive()) {
      throw new IllegalArgumentException(
          "The state's class cannot be " + stateClass + ": use its wrapper, or a record.");
    }
    return Joining.behavior(
        new Definition<>(
            id,
            stateClass,
            options.values,
            handle -> factory.apply(new Member<>(stateClass, handle))));
  }

  /**
   * Returns a member of the default group that has no state to save, such as a router or a worker.
   * Messages stay tracked on their way through it. Its id is its actor path, which must be the same
   * in every run. When another member's failure undoes its work, it is not restarted: it goes on as
   * it is, and handles again those messages that still count.
   */
  public static <T> Behavior<T> stateless(Behavior<T> behavior) {
    return stateless(MemberOptions.defaults(), behavior);
  }

  /** As {@link #stateless(Behavior)}, with options. */
  public static <T> Behavior<T> stateless(MemberOptions options, Behavior<T> behavior) {
    Objects.requireNonNull(options, "options");
    Objects.requireNonNull(behavior, "behavior");
    return Behaviors.setup(
        context -> {
          String path = context.getSelf().path().toStringWithoutAddress();
          return Joining.behavior(
              new Definition<>(Names.checkId(path), null, options.values, handle -> behavior));
        });
  }
}
