package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One of the JDK's wrappers, such as an unmodifiable list, as the object that it wraps. That may be
 * of any kind, and something else may hold it and change it.
 */
@SuppressWarnings({"unchecked", "JdkObsolete"}) // Each wrapper is given what it wrapped before.
final class ViewShape implements Shape {

  private record Kind(String name, UnaryOperator<Object> wrap) {}

  private static final Map<Class<?>, Kind> KINDS = new HashMap<>();

  static {
    List<List<Object>> lists = List.of(new ArrayList<>(), new LinkedList<>());
    for (List<Object> list : lists) {
      add("unmodifiableList", list, Collections::unmodifiableList);
      add("synchronizedList", list, Collections::synchronizedList);
    }
    add(
        "unmodifiableCollection",
        (Collection<Object>) lists.get(0),
        Collections::unmodifiableCollection);
    add(
        "synchronizedCollection",
        (Collection<Object>) lists.get(0),
        Collections::synchronizedCollection);
    NavigableSet<Object> set = new TreeSet<>();
    add("unmodifiableSet", (Set<Object>) set, Collections::unmodifiableSet);
    add("synchronizedSet", (Set<Object>) set, Collections::synchronizedSet);
    add("unmodifiableSortedSet", (SortedSet<Object>) set, Collections::unmodifiableSortedSet);
    add("synchronizedSortedSet", (SortedSet<Object>) set, Collections::synchronizedSortedSet);
    add("unmodifiableNavigableSet", set, Collections::unmodifiableNavigableSet);
    NavigableMap<Object, Object> map = new TreeMap<>();
    add("unmodifiableMap", (Map<Object, Object>) map, Collections::unmodifiableMap);
    add("synchronizedMap", (Map<Object, Object>) map, Collections::synchronizedMap);
    add(
        "unmodifiableSortedMap",
        (SortedMap<Object, Object>) map,
        Collections::unmodifiableSortedMap);
    add(
        "synchronizedSortedMap",
        (SortedMap<Object, Object>) map,
        Collections::synchronizedSortedMap);
    add("unmodifiableNavigableMap", map, Collections::unmodifiableNavigableMap);
    add("Arrays.asList", new Object[0], Arrays::asList);
    Comparator<Object> someOrder = Comparator.comparing(Object::toString);
    add("reversed", someOrder, Collections::reverseOrder);
  }

  private final Kind kind;
  private final Place wrapped;

  private ViewShape(Kind kind, Place wrapped) {
    this.kind = kind;
    this.wrapped = wrapped;
  }

  private static <T> void add(String name, T sample, Function<T, Object> wrap) {
    KINDS.put(wrap.apply(sample).getClass(), new Kind(name, inner -> wrap.apply((T) inner)));
  }

  static Map<Class<?>, String> names() {
    return KINDS.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, kind -> kind.getValue().name()));
  }

  static @Nullable Shape of(Class<?> type, Place place) {
    Kind kind = KINDS.get(type);
    if (kind == null) {
      return null;
    }
    TypeFactory types = TypeFactory.defaultInstance();
    JavaType elements = place.parameter(Iterable.class, 0).type();
    JavaType inner;
    if (Map.class.isAssignableFrom(type)) {
      inner =
          types.constructMapType(
              Map.class,
              place.parameter(Map.class, 0).type(),
              place.parameter(Map.class, 1).type());
    } else if (Comparator.class.isAssignableFrom(type)) {
      inner = TypeFactory.unknownType();
    } else if (kind.name().equals("Arrays.asList")) {
      inner = types.constructArrayType(Object.class);
    } else {
      inner =
          types.constructCollectionType(
              Set.class.isAssignableFrom(type) ? Set.class : Collection.class, elements);
    }
    return new ViewShape(kind, place.inner(inner));
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    out.write(inside(value), wrapped);
  }

  @Override
  public Object read(Stored stored, GraphReader in) throws IOException {
    return kind.wrap().apply(Objects.requireNonNull(in.read(stored.content(), wrapped)));
  }

  /** The enum of a map that has no key to tell it. */
  static Class<?> keyTypeOf(EnumMap<?, ?> empty) {
    List<Class<?>> described = new ArrayList<>();
    try (var peek =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          @Override
          protected void annotateClass(Class<?> type) {
            described.add(type);
          }
        }) {
      peek.writeObject(empty);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return described.stream().filter(Class::isEnum).findFirst().orElseThrow();
  }

  /**
   * A wrapper shows what it wraps only to Java serialization. This stream is shown it, and goes no
   * further: it writes nothing anywhere, and never enters the user's objects.
   */
  private static Object inside(Object wrapper) throws IOException {
    List<Object> shown = new ArrayList<>(3);
    try (var peek =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected @Nullable Object replaceObject(Object next) {
            shown.add(next);
            return shown.size() == 1 ? next : null;
          }
        }) {
      peek.writeObject(wrapper);
    }
    return shown.get(1);
  }
}
