package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.SavedContext;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * The state that lies in a running behavior itself: its marked fields, and which behavior it is.
 */
final class BehaviorState<T> {
  private static final String INERT = "behavior";
  private static final Map<String, Behavior<?>> INERT_BEHAVIORS =
      Map.of("ignore", Behaviors.ignore(), "empty", Behaviors.empty());
  private static final Method CREATE_RECEIVE = createReceive();

  private final UserBehavior<T> instance;
  private final Supplier<ActorContext<T>> context;
  private @Nullable Behavior<T> first;
  private @Nullable Behavior<T> examined;
  private @Nullable Anatomy anatomy;

  BehaviorState(UserBehavior<T> instance, Supplier<ActorContext<T>> context) {
    this.instance = instance;
    this.context = context;
  }

  private static Method createReceive() {
    try {
      Method method = AbstractBehavior.class.getDeclaredMethod("createReceive");
      method.setAccessible(true);
      return method;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("pekko-cic does not support this version of Pekko: " + e, e);
    }
  }

  void reset() {
    first = null;
    examined = null;
    anatomy = null;
  }

  boolean isStarted() {
    return first != null;
  }

  void started() {
    first = PekkoInternals.innermost(instance.current());
  }

  /** An actor that now ignores its messages keeps the objects that it had. */
  Anatomy anatomy() {
    Behavior<T> current = PekkoInternals.innermost(instance.current());
    if (anatomy == null || (current != examined && !INERT_BEHAVIORS.containsValue(current))) {
      anatomy = Anatomy.of(current instanceof Host host ? host.actor() : current, context.get());
      examined = current;
    }
    return anatomy;
  }

  /** Returns the behavior, if it runs a classic actor. */
  @Nullable Host host() {
    return instance.current() instanceof Host host ? host : null;
  }

  /** Refuses a change of behavior that the marked fields would not bring back. */
  void checkChange(Behavior<T> to) {
    Behavior<T> next = PekkoInternals.innermost(to);
    if (first == null || next == first || INERT_BEHAVIORS.containsValue(next)) {
      return;
    }
    if (next.getClass() == first.getClass()
        && Anatomy.of(next, context.get()).stateHolder() == next) {
      return;
    }
    Shape shape = Shape.of(next);
    if (!shape.isSameAs(Shape.of(first))
        && !(first instanceof AbstractBehavior && shape.isSameAs(Shape.of(receiveOf(first))))) {
      throw new CheckpointException(
          "It changes to another behavior, or to one with other arguments, and a restored actor would not be in that one. Keep its state in @Saved fields, from which createReceive picks the behavior, or use Checkpointed.actor(State.class, member -> ...) and call member.saves in each behavior function.");
    }
  }

  private static Object receiveOf(Behavior<?> actor) {
    try {
      return CREATE_RECEIVE.invoke(actor);
    } catch (ReflectiveOperationException e) {
      throw new CheckpointException("Its createReceive threw " + e.getCause() + ".", e);
    }
  }

  void saveInertness(List<SavedContext.Item> into) {
    Behavior<T> current = PekkoInternals.innermost(instance.current());
    if (current != first) {
      INERT_BEHAVIORS.forEach(
          (name, inert) -> {
            if (inert == current) {
              into.add(SavedContext.Item.named(INERT, name));
            }
          });
    }
  }

  @SuppressWarnings("unchecked") // These take any message.
  void restoreInertness(List<SavedContext.Item> items) {
    for (SavedContext.Item item : items) {
      if (item.kind().equals(INERT)) {
        instance.replace((Behavior<T>) Objects.requireNonNull(INERT_BEHAVIORS.get(item.name())));
      }
    }
  }
}
