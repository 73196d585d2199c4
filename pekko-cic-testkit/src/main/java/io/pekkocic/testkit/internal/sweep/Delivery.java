package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.internal.actor.pending.Due;
import io.pekkocic.internal.actor.pending.Pending;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * What a scheduled task, or the event that it posts, will bring. It is read from their fields,
 * since neither Pekko nor the library has a reason to tell.
 *
 * @param content the message, or the key of one of Pekko's own timers
 */
record Delivery(@Nullable Object content, org.apache.pekko.actor.@Nullable ActorRef receiver) {
  private static final int DEEPEST = 5;

  static Delivery of(Object task) {
    Object receiver = field(task, "receiver");
    return new Delivery(
        contentOf(task, DEEPEST),
        receiver instanceof org.apache.pekko.actor.ActorRef ref ? ref : null);
  }

  static boolean isCarrier(Object value) {
    return value instanceof Due || value instanceof Pending || PekkoInternals.isTimer(value);
  }

  private static @Nullable Object contentOf(Object carrier, int depth) {
    Object message = field(carrier, PekkoInternals.isTimer(carrier) ? "key" : "message");
    if (message != null || depth == 0) {
      return message;
    }
    for (Field field : Values.fieldsOf(carrier.getClass())) {
      Object part = Values.read(field, carrier);
      if (part != null && (isCarrier(part) || part instanceof Runnable)) {
        Object found = contentOf(part, depth - 1);
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  /** Scala numbers the fields that a class has captured: {@code message$1}. */
  private static @Nullable Object field(Object owner, String name) {
    return Values.fieldsOf(owner.getClass()).stream()
        .filter(field -> field.getName().equals(name) || field.getName().startsWith(name + "$"))
        .findFirst()
        .map(field -> Values.read(field, owner))
        .orElse(null);
  }
}
