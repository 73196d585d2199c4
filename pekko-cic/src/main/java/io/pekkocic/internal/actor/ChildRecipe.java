package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.FactoryCall;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.SavedValue;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.pekko.ChildActors;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.jspecify.annotations.Nullable;

/**
 * How to spawn a child again in a later run: the call that made its behavior, and its props.
 *
 * @param call the name of the factory method
 * @param shape for each argument, 0 if it is null, or else 1
 * @param values the dispatcher, the mailbox, the tags, and the arguments that are not null
 */
record ChildRecipe(String call, List<Long> shape, List<SavedValue> values) {
  private static final int PROPS = 3;
  private static final String TAG_SEPARATOR = "\n";

  /** Returns null if no call with storable arguments makes this behavior. */
  static @Nullable ChildRecipe of(
      Shape behavior, org.apache.pekko.actor.Props props, ValueConverter converter) {
    FactoryCall call = FactoryCall.thatMade(behavior, value -> isStorable(value, converter));
    if (call == null) {
      return null;
    }
    List<Object> kept = new ArrayList<>();
    kept.add(props.deploy().dispatcher());
    kept.add(props.deploy().mailbox());
    kept.add(String.join(TAG_SEPARATOR, ChildActors.tagsOf(props)));
    call.arguments().stream().filter(Objects::nonNull).forEach(kept::add);
    return new ChildRecipe(
        call.name(),
        call.arguments().stream().map(argument -> argument == null ? 0L : 1L).toList(),
        kept.stream().<SavedValue>map(value -> converter.save(value, true)).toList());
  }

  private static boolean isStorable(Object value, ValueConverter converter) {
    try {
      converter.save(value, true);
      return true;
    } catch (CheckpointException e) {
      return false;
    }
  }

  org.apache.pekko.actor.Props toProps(Group group, Relinker relinker) throws NotStartedException {
    List<Object> restored = new ArrayList<>();
    for (SavedValue value : values) {
      restored.add(group.values().restore(value, relinker));
    }
    Iterator<Object> given = restored.listIterator(PROPS);
    List<@Nullable Object> arguments = new ArrayList<>();
    shape.forEach(present -> arguments.add(present == 0 ? null : given.next()));
    ClassLoader loader = group.system().dynamicAccess().classLoader();
    Behavior<?> behavior = FactoryCall.named(call, arguments, loader).invoke();

    String dispatcher = (String) restored.get(0);
    String tags = (String) restored.get(2);
    org.apache.pekko.actor.Props props =
        ChildActors.propsOf(behavior, Props.empty()).withMailbox((String) restored.get(1));
    props = dispatcher.isEmpty() ? props : props.withDispatcher(dispatcher);
    return tags.isEmpty() ? props : props.withActorTags(tags.split(TAG_SEPARATOR, -1));
  }
}
