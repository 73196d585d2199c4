package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.SavedContext;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The state that lies in a running behavior itself: its marked fields, and which behavior it is.
 */
final class BehaviorState<T> {
  private static final String KIND = "behavior";
  private static final String OTHER_RECEIVE = "receive";
  private static final String IGNORE = "ignore";
  private static final String EMPTY = "empty";
  private static final Map<String, Behavior<?>> INERT_BEHAVIORS =
      Map.of(IGNORE, Behaviors.ignore(), EMPTY, Behaviors.empty());
  private static final Method CREATE_RECEIVE = method("createReceive");
  private static final Method KEPT_RECEIVE = method("receive");

  private final BehaviorRunner<T> instance;
  private final boolean hasStateClass;
  private boolean started;
  // Null if nothing is ever compared with it, since it would keep the first state alive.
  private @Nullable Behavior<T> first;
  private @Nullable Anatomy anatomy;
  // Whether the anatomy is of an earlier behavior, which had no more to save than this one.
  private boolean outdated;
  // Whether the behavior, when last looked at, had nothing to save but marked fields.
  private boolean plain;

  BehaviorState(BehaviorRunner<T> instance, boolean hasStateClass) {
    this.instance = instance;
    this.hasStateClass = hasStateClass;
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

  boolean hasStateClass() {
    return hasStateClass;
  }

  /** Returns the started behavior, with its supervisors and interceptors. */
  Behavior<T> current() {
    return instance.current();
  }

  private Behavior<T> innermost() {
    return PekkoInternals.innermost(instance.current());
  }

  private static boolean isInert(Behavior<?> behavior) {
    return behavior == Behaviors.ignore() || behavior == Behaviors.empty();
  }

  void reset() {
    started = false;
    first = null;
    anatomy = null;
  }

  boolean isStarted() {
    return started;
  }

  void started() {
    Behavior<T> current = innermost();
    started = true;
    first =
        !hasStateClass || current instanceof AbstractBehavior || isInert(current) ? current : null;
    plain = isPlain(current, anatomy());
  }

  /** Tells whether any part of the behavior holds such a value. */
  boolean holds(Predicate<Object> value) {
    return Anatomy.holds(rootOf(innermost()), instance.context(), value);
  }

  private static Object rootOf(Behavior<?> behavior) {
    return behavior instanceof Host host ? host.actor() : behavior;
  }

  /** Tells whether a checkpoint needs nothing of the behavior but its marked fields. */
  boolean isAllInItsState() {
    catchUp();
    return plain;
  }

  Map<String, StashBuffer<?>> stashes() {
    return catchUp().stashes();
  }

  Anatomy anatomy() {
    Anatomy known = catchUp();
    return outdated ? examine(innermost(), known) : known;
  }

  /** Follows the changes of behavior since the last call, with no more work than they need. */
  private Anatomy catchUp() {
    Anatomy known = anatomy;
    if (known != null && !instance.hasChanged()) {
      return known;
    }
    instance.noteExamined();
    Behavior<T> current = innermost();
    if (known != null
        && known.stateHolder() == null
        && known.stashes().isEmpty()
        && Anatomy.hasNothingToSave(current)
        && !(first instanceof AbstractBehavior && !Anatomy.hasNothingToSave(first))) {
      outdated = true;
      plain = isPlain(current, known);
      return known;
    }
    return examine(current, known);
  }

  /** An actor that now ignores its messages keeps the objects that it had. */
  private Anatomy examine(Behavior<T> current, @Nullable Anatomy known) {
    Anatomy found = known != null && isInert(current) ? known : anatomyOf(current);
    anatomy = found;
    outdated = false;
    plain = isPlain(current, found);
    return found;
  }

  private Anatomy anatomyOf(Behavior<T> current) {
    Anatomy found = Anatomy.of(rootOf(current), instance.context());
    // A receive whose handlers make no use of the actor does not lead to its fields.
    return found.stateHolder() == null
            && first instanceof AbstractBehavior
            && current instanceof Receive
        ? Anatomy.of(first, instance.context())
        : found;
  }

  private boolean isPlain(Behavior<T> current, Anatomy its) {
    return its.stashes().isEmpty() && !(current instanceof Host) && nameOf(current, its) == null;
  }

  /** Returns the behavior, if it runs a classic actor. */
  @Nullable Host host() {
    return instance.current() instanceof Host host ? host : null;
  }

  /** Refuses a change of behavior that the marked fields would not bring back. */
  void checkChange(Behavior<T> next) {
    if (first == null || next == first || isInert(next)) {
      return;
    }
    if (next.getClass() == first.getClass()
        && Anatomy.of(next, instance.context()).stateHolder() == next) {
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
    String name = nameOf(innermost(), catchUp());
    if (name != null) {
      into.add(SavedContext.Item.named(KIND, name));
    }
  }

  private @Nullable String nameOf(Behavior<T> current, Anatomy its) {
    if (current == first) {
      return null;
    }
    if (isInert(current)) {
      return current == Behaviors.<T>ignore() ? IGNORE : EMPTY;
    }
    return first instanceof AbstractBehavior
            && current instanceof Receive
            && its.stateHolder() == first
        ? OTHER_RECEIVE
        : null;
  }

  /**
   * Pekko keeps an actor's first receive, and {@code return this} goes back to it. So for an actor
   * that has left it, that must be the receive of its constructor's fields, not of the restored.
   */
  void beforeFields(List<SavedContext.Item> items) {
    if (OTHER_RECEIVE.equals(nameIn(items)) && innermost() instanceof AbstractBehavior<?> actor) {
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
