package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.SavedContext;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;

/**
 * The state that lies in a running behavior itself: its marked fields, and which behavior it is.
 */
final class BehaviorState<T> {
  private static final String KIND = "behavior";
  private static final String OTHER_RECEIVE = "receive";
  private static final Map<String, Behavior<?>> INERT_BEHAVIORS =
      Map.of("ignore", Behaviors.ignore(), "empty", Behaviors.empty());
  private static final Method CREATE_RECEIVE = method("createReceive");
  private static final Method KEPT_RECEIVE = method("receive");

  private final UserBehavior<T> instance;
  private final Supplier<ActorContext<T>> context;
  private @Nullable Behavior<T> first;
  private @Nullable Behavior<T> examined;
  private @Nullable Anatomy anatomy;

  BehaviorState(UserBehavior<T> instance, Supplier<ActorContext<T>> context) {
    this.instance = instance;
    this.context = context;
  }

  private static Method method(String name) {
    try {
      Method method = AbstractBehavior.class.getDeclaredMethod(name);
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
      Anatomy found =
          Anatomy.of(current instanceof Host host ? host.actor() : current, context.get());
      // A receive whose handlers make no use of the actor does not lead to its fields.
      anatomy =
          found.stateHolder() == null
                  && first instanceof AbstractBehavior
                  && current instanceof Receive
              ? Anatomy.of(first, context.get())
              : found;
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
        && !(first instanceof AbstractBehavior
            && shape.isSameAs(Shape.of(invoke(CREATE_RECEIVE, first))))) {
      throw new CheckpointException(
          "It changes to another behavior, or to one with other arguments, and a restored actor would not be in that one. Keep its state in @Saved fields, from which createReceive picks the behavior, or use Checkpointed.actor(State.class, member -> ...) and call member.saves in each behavior function.");
    }
  }

  private static Object invoke(Method receive, Behavior<?> actor) {
    try {
      return receive.invoke(actor);
    } catch (ReflectiveOperationException e) {
      throw new CheckpointException("Its createReceive threw " + e.getCause() + ".", e);
    }
  }

  /** Notes which behavior the actor is in, unless it is the one that its start returned. */
  void save(List<SavedContext.Item> into) {
    Behavior<T> current = PekkoInternals.innermost(instance.current());
    if (current == first) {
      return;
    }
    INERT_BEHAVIORS.forEach(
        (name, inert) -> {
          if (inert == current) {
            into.add(SavedContext.Item.named(KIND, name));
          }
        });
    if (first instanceof AbstractBehavior
        && current instanceof Receive
        && anatomy().stateHolder() == first) {
      into.add(SavedContext.Item.named(KIND, OTHER_RECEIVE));
    }
  }

  /**
   * Pekko keeps an actor's first receive, and {@code return this} goes back to it. So for an actor
   * that has left it, that must be the receive of its constructor's fields, not of the restored.
   */
  void beforeFields(List<SavedContext.Item> items) {
    if (OTHER_RECEIVE.equals(nameIn(items))
        && PekkoInternals.innermost(instance.current()) instanceof AbstractBehavior<?> actor) {
      invoke(KEPT_RECEIVE, actor);
    }
  }

  @SuppressWarnings("unchecked") // It is the actor's own receive, or one that takes any message.
  void afterFields(List<SavedContext.Item> items) {
    String name = nameIn(items);
    if (OTHER_RECEIVE.equals(name) && first instanceof AbstractBehavior) {
      instance.replace((Behavior<T>) invoke(CREATE_RECEIVE, first));
    } else if (name != null && INERT_BEHAVIORS.containsKey(name)) {
      instance.replace((Behavior<T>) INERT_BEHAVIORS.get(name));
    }
  }

  private static @Nullable String nameIn(List<SavedContext.Item> items) {
    return items.stream()
        .filter(item -> item.kind().equals(KIND))
        .map(SavedContext.Item::name)
        .findFirst()
        .orElse(null);
  }
}
