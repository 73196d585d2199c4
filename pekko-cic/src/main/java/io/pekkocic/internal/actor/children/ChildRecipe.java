package io.pekkocic.internal.actor.children;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.FactoryCall;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.actor.shape.Supervised;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.Strategies;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/**
 * How to spawn a child again in a later run: the call that made its behavior, the supervisors that
 * its parent put around that, and its props.
 *
 * @param call the name of the factory method
 * @param shape for each argument, 0 if it is null, or else 1
 * @param values the dispatcher, the mailbox, the tags, the arguments that are not null, and from
 *     the inside out each supervisor's strategy and the name of its class of failure
 */
record ChildRecipe(String call, List<Long> shape, List<SavedValue> values) {
  private static final String TAG_SEPARATOR = "\n";

  /**
   * Returns null if no call of a static method makes this behavior, or these classic props.
   *
   * @throws CheckpointException if one does, but its arguments cannot be found or stored
   */
  static @Nullable ChildRecipe of(
      Object made, org.apache.pekko.actor.Props props, ValueConverter converter) {
    List<CheckpointException> refusals = new ArrayList<>(0);
    Predicate<Object> storable =
        value -> {
          try {
            converter.save(value, true);
            return true;
          } catch (CheckpointException e) {
            return !refusals.add(e);
          }
        };
    List<Object> supervisors = new ArrayList<>();
    FactoryCall call = FactoryCall.thatMade(Shape.of(made), storable);
    for (Supervised layer =
            made instanceof Behavior<?> behavior ? Supervised.takeApart(behavior) : null;
        call == null && layer != null;
        layer = Supervised.takeApart(layer.inner())) {
      supervisors.addAll(0, List.of(layer.strategy(), layer.failure().getName()));
      call = FactoryCall.thatMade(Shape.of(layer.inner()), storable);
    }
    if (call == null && !refusals.isEmpty()) {
      throw new CheckpointException(
          "After a crash, the method that made the child would be called again, and one of its arguments cannot be stored. Pass it other arguments, or give the parent MemberOptions.withChildren. "
              + refusals.get(0).getMessage());
    }
    String factory = call == null ? Shape.of(made).factoryName() : null;
    if (factory != null) {
      throw new CheckpointException(
          "After a crash, %s would be called again to make the child, and its arguments cannot be told from the behavior that it made. Have it pass them on unchanged, and compute other values inside Behaviors.setup. Or give the parent MemberOptions.withChildren."
              .formatted(factory));
    }
    return call == null ? null : of(call, supervisors, props, converter);
  }

  private static ChildRecipe of(
      FactoryCall call,
      List<Object> supervisors,
      org.apache.pekko.actor.Props props,
      ValueConverter converter) {
    List<Object> kept = new ArrayList<>();
    kept.add(props.deploy().dispatcher());
    kept.add(props.deploy().mailbox());
    kept.add(String.join(TAG_SEPARATOR, ChildActors.tagsOf(props)));
    call.arguments().stream().filter(Objects::nonNull).forEach(kept::add);
    supervisors.forEach(
        part ->
            kept.add(
                part instanceof SupervisorStrategy strategy ? Strategies.toText(strategy) : part));
    return new ChildRecipe(
        call.name(),
        call.arguments().stream().map(argument -> argument == null ? 0L : 1L).toList(),
        kept.stream().<SavedValue>map(value -> converter.save(value, true)).toList());
  }

  /** Compares the values but for their references. */
  boolean hasSameValuesAs(ChildRecipe other) {
    return Arrays.deepEquals(
        values.stream().map(SavedValue::bytes).toArray(),
        other.values.stream().map(SavedValue::bytes).toArray());
  }

  org.apache.pekko.actor.Props toProps(Group group, Relinker relinker, boolean classicParent)
      throws NotStartedException {
    Queue<Object> restored = new ArrayDeque<>();
    for (SavedValue value : values) {
      restored.add(group.values().restore(value, relinker));
    }
    String dispatcher = (String) restored.remove();
    String mailbox = (String) restored.remove();
    String tags = (String) restored.remove();
    List<@Nullable Object> arguments = new ArrayList<>();
    shape.forEach(present -> arguments.add(present == 0 ? null : restored.remove()));
    ClassLoader loader = group.system().dynamicAccess().classLoader();
    Object made = FactoryCall.named(call, arguments, loader).invoke(null);
    while (!restored.isEmpty()) {
      SupervisorStrategy strategy = Strategies.fromText((String) restored.remove());
      made =
          Behaviors.supervise((Behavior<?>) made)
              .onFailure(failureNamed((String) restored.remove(), loader), strategy);
    }

    org.apache.pekko.actor.Props props = propsOf(made, classicParent).withMailbox(mailbox);
    props = dispatcher.isEmpty() ? props : props.withDispatcher(dispatcher);
    return tags.isEmpty() ? props : props.withActorTags(tags.split(TAG_SEPARATOR, -1));
  }

  private static org.apache.pekko.actor.Props propsOf(Object made, boolean classicParent) {
    if (!(made instanceof Behavior<?> behavior)) {
      return (org.apache.pekko.actor.Props) made;
    }
    return classicParent
        ? ChildActors.adapterPropsOf(behavior, true)
        : ChildActors.propsOf(behavior, Props.empty());
  }

  private static Class<? extends Throwable> failureNamed(String name, ClassLoader loader) {
    try {
      return Class.forName(name, false, loader).asSubclass(Throwable.class);
    } catch (ClassNotFoundException e) {
      throw new CheckpointException(
          "It has a child that is supervised for %s, and that class is gone. Put it back, or say how to spawn the child with MemberOptions.withChildren."
              .formatted(name));
    }
  }
}
