package io.pekkocic.internal.actor.shape;

import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/** A behavior that {@code Behaviors.supervise} has made, taken apart. */
public record Supervised(Behavior<?> inner, SupervisorStrategy strategy, Class<?> failure) {
  /** Returns null if the behavior's outermost layer is anything else. */
  public static @Nullable Supervised takeApart(Behavior<?> behavior) {
    List<Object> found = new ArrayList<>();
    collect(PekkoInternals.unwrapSupervise(behavior), found);
    Behavior<?> inner = only(Behavior.class, found);
    SupervisorStrategy strategy = only(SupervisorStrategy.class, found);
    ClassTag<?> failure = only(ClassTag.class, found);
    return inner == null || strategy == null || failure == null
        ? null
        : new Supervised(inner, strategy, failure.runtimeClass());
  }

  /** Collects what Pekko's own code in one layer holds. */
  private static void collect(Object layer, List<Object> found) {
    for (Field field : Parts.of(layer).fields()) {
      Object part = Parts.read(field, layer);
      if (part != null
          && part.getClass().isHidden()
          && part.getClass().getName().startsWith("org.apache.pekko.")) {
        collect(part, found);
      } else if (part != null && !found.contains(part)) {
        found.add(part);
      }
    }
  }

  private static <T> @Nullable T only(Class<T> type, List<Object> all) {
    List<T> found = all.stream().filter(type::isInstance).map(type::cast).toList();
    return found.size() == 1 ? found.get(0) : null;
  }
}
