package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A user's subclass of one of the JDK's collections, such as a cache: its fields and its content.
 */
final class ExtendedContainer<C> implements Shape {
  private static final Set<String> USED_TO_REBUILD =
      Set.of(
          "add",
          "addAll",
          "addLast",
          "offer",
          "put",
          "clear",
          "iterator",
          "entrySet",
          "keySet",
          "get");

  private final Class<?> type;
  private final Class<?> base;
  private final ContainerShape<C> content;
  private final Properties properties;

  private ExtendedContainer(
      Class<?> type, Class<?> base, ContainerShape<C> content, Properties properties) {
    this.type = type;
    this.base = base;
    this.content = content;
    this.properties = properties;
  }

  /** Returns null unless {@code type} extends a kind that can be stored. */
  static @Nullable Shape of(Class<?> type, Supplier<Properties> properties, Place place) {
    Class<?> base =
        Fields.ownLevels(type).reduce((lower, upper) -> upper).orElseThrow().getSuperclass();
    ContainerShape<?> content = ContainerShape.of(base, place.narrowedTo(type));
    if (content == null) {
      return null;
    }
    boolean overrides =
        Fields.ownLevels(type)
            .flatMap(level -> Arrays.stream(level.getDeclaredMethods()))
            .anyMatch(method -> USED_TO_REBUILD.contains(method.getName()));
    if (overrides || base == EnumMap.class || BlockingQueue.class.isAssignableFrom(base)) {
      throw new UnstorableValue(
          "",
          "%s cannot be filled again as a %s is".formatted(type.getName(), base.getSimpleName()),
          "Let the class hold the collection in a field, and not extend it.");
    }
    return new ExtendedContainer<>(type, base, content, properties.get());
  }

  @Override
  public @Nullable Object createdWith(Object value) {
    return content.createdWith(value);
  }

  @Override
  public boolean hasMarkers() {
    return true;
  }

  @Override
  public void writeMarkers(Object value, GraphWriter out) throws IOException {
    out.cbor.text(Markers.FIELDS);
    out.cbor.startObject();
    properties.write(value, out);
    out.cbor.end();
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    content.write(value, out);
  }

  @Override
  @SuppressWarnings("unchecked") // It extends the kind's class.
  public Object read(Stored stored, GraphReader in) {
    Object value = in.created(stored, create(stored.with()));
    if (stored.marked().has(Markers.FIELDS)) {
      properties.assign(value, properties.read(stored.marked().get(Markers.FIELDS), in::read));
    }
    var elements = content.readContent(stored.content(), in);
    return content.fill((C) value, elements, content.hasUnfinishedKeys(stored.content(), in), in);
  }

  private Object create(@Nullable Object with) {
    if (with == null) {
      return Instances.createPlainly(Instances.constructor(type, base));
    }
    return base == LinkedHashMap.class
        ? Instances.createPlainly(
            Instances.constructor(type, base, int.class, float.class, boolean.class),
            16,
            0.75f,
            true)
        : Instances.createPlainly(Instances.constructor(type, base, Comparator.class), with);
  }
}
