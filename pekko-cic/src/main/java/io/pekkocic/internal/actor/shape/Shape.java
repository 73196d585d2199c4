package io.pekkocic.internal.actor.shape;

import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * A behavior as the code that it is made of, and the values that this code has captured. Two
 * behaviors with equal shapes do the same.
 */
public final class Shape {
  private final List<Class<?>> code = new ArrayList<>();
  private final List<@Nullable Object> values = new ArrayList<>();
  private final List<Origin> origins = new ArrayList<>(1);

  private final boolean ofProps;

  private Shape(boolean ofProps) {
    this.ofProps = ofProps;
  }

  public static Shape of(Object behavior) {
    Shape shape = new Shape(behavior instanceof Props);
    shape.add(behavior, Collections.newSetFromMap(new IdentityHashMap<>()));
    return shape;
  }

  private void add(@Nullable Object part, Set<Object> seen) {
    if (part instanceof Origin origin) {
      origins.add(origin);
    } else if (part instanceof AbstractActor.Receive receive) {
      add(receive.onMessage(), seen);
    } else if (part instanceof Props props) {
      code.add(props.clazz());
      CollectionConverters.asJava(props.args()).forEach(argument -> add(argument, seen));
    } else if (part == null || Parts.of(part).role() != Parts.Role.CODE) {
      values.add(part);
    } else if (seen.add(part)) {
      code.add(part.getClass());
      if (part instanceof Object[] array) {
        Arrays.stream(array).forEach(element -> add(element, seen));
      }
      Parts.of(part).fields().forEach(field -> add(Parts.read(field, part), seen));
    }
  }

  /** Tells whether this is the shape of {@code made}, or of the props that Adapter makes of it. */
  boolean isOf(Object made) {
    if (ofProps && made instanceof Behavior<?> typed) {
      return isOf(ChildActors.adapterPropsOf(typed, true))
          || isOf(ChildActors.adapterPropsOf(typed, false));
    }
    return isSameAs(of(made));
  }

  public boolean isSameAs(Shape other) {
    return code.equals(other.code) && Arrays.deepEquals(values.toArray(), other.values.toArray());
  }

  public boolean captures(Predicate<Object> value) {
    return values.stream().filter(Objects::nonNull).anyMatch(value);
  }

  /** Tells whether any of the code is in a class whose name starts so. */
  public boolean hasCodeIn(String prefix) {
    return code.stream().anyMatch(type -> type.getName().startsWith(prefix));
  }

  public List<Class<?>> code() {
    return code;
  }

  /** Returns what the code has captured, in the order of its fields. */
  public List<@Nullable Object> values() {
    return values;
  }

  /** Returns the references that the code has captured, by themselves or in a message's fields. */
  public List<ActorRef<?>> references() {
    return values.stream()
        .filter(Objects::nonNull)
        .flatMap(
            value ->
                value instanceof ActorRef
                    ? Stream.of(value)
                    : Parts.of(value).fields().stream().map(field -> Parts.read(field, value)))
        .filter(ActorRef.class::isInstance)
        .<ActorRef<?>>map(ref -> (ActorRef<?>) ref)
        .filter(PekkoInternals::hasClassicRef)
        .toList();
  }

  /** Names a static method through which the behavior was made, if one is known. */
  public @Nullable String factoryName() {
    return origins.stream()
        .flatMap(origin -> origin.factories().stream())
        .map(Methods::nameOf)
        .findFirst()
        .orElse(null);
  }

  List<Origin> origins() {
    return origins;
  }
}
