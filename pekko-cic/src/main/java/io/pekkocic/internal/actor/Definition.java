package io.pekkocic.internal.actor;

import io.pekkocic.internal.actor.shape.Origin;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.Options;
import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.mailbox.Sender;
import java.util.function.Function;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/**
 * A member as the user described it.
 *
 * @param id null to take it from the actor's path
 * @param stateClass null if the state is in marked fields, or there is none
 */
public record Definition<T>(
    Style style,
    @Nullable String id,
    @Nullable Class<?> stateClass,
    Options options,
    Function<MemberHandle, Behavior<T>> factory,
    Origin origin) {

  /** The method of {@code Checkpointed} that made it. */
  public enum Style {
    ACTOR,
    MEMBER,
    STATELESS
  }

  /** Describes a member. If an actor may be about to spawn it, notes how it was made. */
  public static <T> Definition<T> of(
      Style style,
      @Nullable String id,
      @Nullable Class<?> stateClass,
      Options options,
      Function<MemberHandle, Behavior<T>> factory) {
    Sender running = CurrentMember.ofThisThread().sender();
    boolean mayBeChild =
        running != null && running.listener() != null && !Rehearsal.isOnThisThread();
    Origin origin = mayBeChild ? Origin.ofCaller() : Origin.UNKNOWN;
    return new Definition<>(style, id, stateClass, options, factory, origin);
  }

  boolean isStateless() {
    return style == Style.STATELESS;
  }
}
