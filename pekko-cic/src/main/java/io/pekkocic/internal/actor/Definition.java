package io.pekkocic.internal.actor;

import io.pekkocic.internal.mailbox.Options;
import java.util.function.Function;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/**
 * A member as the user described it.
 *
 * @param stateClass null for a stateless member
 */
public record Definition<T>(
    String id,
    @Nullable Class<?> stateClass,
    Options options,
    Function<MemberHandle, Behavior<T>> factory) {

  boolean isStateless() {
    return stateClass == null;
  }
}
