package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.fidelity.Traits;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** The kinds of collections and maps that can be built again, under their stored names. */
@SuppressWarnings({"JdkObsolete", "unchecked", "NonApiType"}) // Users hold them, with any elements.
final class Containers {

  /** How a container finds a place for an element or a key. */
  enum Keys {
    NONE,
    HASHED,
    SORTED,
    RANKED,
    IDENTICAL
  }

  /**
   * One kind.
   *
   * @param with what an instance was created with, or null for the usual
   * @param create makes an empty one, from that and the keys that it is about to get
   * @param seal turns the filled container into the kind, if that is immutable
   */
  record Kind<C>(
      Keys keys,
      Function<Object, @Nullable Object> with,
      BiFunction<@Nullable Object, List<?>, C> create,
      @Nullable BiFunction<C, @Nullable Object, Object> seal) {}

  private static final Map<Class<?>, Kind<Collection<Object>>> COLLECTIONS = new HashMap<>();
  private static final Map<Class<?>, Kind<Map<Object, Object>>> MAPS = new HashMap<>();
  private static final Map<Class<?>, String> NAMES = new HashMap<>();

  /** What a declared type holds when the stored data does not say, in order of preference. */
  private static final List<Class<?>> USUAL =
      List.of(
          ArrayList.class,
          HashSet.class,
          HashMap.class,
          LinkedList.class,
          TreeSet.class,
          TreeMap.class,
          ConcurrentHashMap.class,
          ConcurrentSkipListMap.class,
          LinkedBlockingDeque.class);

  static {
    plain(ArrayList.class, Keys.NONE, ArrayList::new);
    plain(LinkedList.class, Keys.NONE, LinkedList::new);
    plain(ArrayDeque.class, Keys.NONE, ArrayDeque::new);
    plain(Vector.class, Keys.NONE, Vector::new);
    plain(Stack.class, Keys.NONE, Stack::new);
    plain(CopyOnWriteArrayList.class, Keys.NONE, CopyOnWriteArrayList::new);
    plain(ConcurrentLinkedQueue.class, Keys.NONE, ConcurrentLinkedQueue::new);
    plain(ConcurrentLinkedDeque.class, Keys.NONE, ConcurrentLinkedDeque::new);
    plain(LinkedHashSet.class, Keys.HASHED, LinkedHashSet::new);
    plain(CopyOnWriteArraySet.class, Keys.HASHED, CopyOnWriteArraySet::new);
    collection(
        HashSet.class, Keys.HASHED, set -> null, (with, keys) -> new HashSet<>(buckets(keys)));
    collection(
        TreeSet.class,
        Keys.SORTED,
        Containers::comparatorOf,
        (with, keys) -> new TreeSet<>(order(with)));
    collection(
        ConcurrentSkipListSet.class,
        Keys.SORTED,
        Containers::comparatorOf,
        (with, keys) -> new ConcurrentSkipListSet<>(order(with)));
    collection(
        PriorityQueue.class,
        Keys.RANKED,
        Containers::comparatorOf,
        (with, keys) -> new PriorityQueue<>(order(with)));
    collection(
        PriorityBlockingQueue.class,
        Keys.RANKED,
        Containers::comparatorOf,
        (with, keys) -> new PriorityBlockingQueue<>(1, order(with)));
    collection(
        ArrayBlockingQueue.class,
        Keys.NONE,
        Containers::capacityOf,
        (with, keys) -> new ArrayBlockingQueue<>((Integer) required(with)));
    collection(
        LinkedBlockingQueue.class,
        Keys.NONE,
        Containers::capacityOf,
        (with, keys) ->
            new LinkedBlockingQueue<>(with == null ? Integer.MAX_VALUE : (Integer) with));
    collection(
        LinkedBlockingDeque.class,
        Keys.NONE,
        Containers::capacityOf,
        (with, keys) ->
            new LinkedBlockingDeque<>(with == null ? Integer.MAX_VALUE : (Integer) with));
    collection(
        EnumSet.class,
        Keys.NONE,
        set -> enumOf((EnumSet<?>) set),
        (with, keys) -> enumSet(enumOf(with, keys)));

    map(HashMap.class, Keys.HASHED, map -> null, (with, keys) -> new HashMap<>(buckets(keys)));
    map(
        LinkedHashMap.class,
        Keys.HASHED,
        map -> Traits.isAccessOrdered((LinkedHashMap<?, ?>) map) ? "accessOrder" : null,
        (with, keys) -> new LinkedHashMap<>(16, 0.75f, with != null));
    map(
        ConcurrentHashMap.class,
        Keys.HASHED,
        map -> null,
        (with, keys) -> new ConcurrentHashMap<>(buckets(keys) / 2));
    map(Hashtable.class, Keys.HASHED, map -> null, (with, keys) -> new Hashtable<>());
    map(
        IdentityHashMap.class,
        Keys.IDENTICAL,
        map -> null,
        (with, keys) -> new IdentityHashMap<>());
    map(
        TreeMap.class,
        Keys.SORTED,
        Containers::comparatorOf,
        (with, keys) -> new TreeMap<>(order(with)));
    map(
        ConcurrentSkipListMap.class,
        Keys.SORTED,
        Containers::comparatorOf,
        (with, keys) -> new ConcurrentSkipListMap<>(order(with)));
    map(
        EnumMap.class,
        Keys.NONE,
        map -> enumOf((EnumMap<?, ?>) map),
        (with, keys) -> enumMap(enumOf(with, keys)));

    for (Object sample : List.of(List.of(1), List.of(1, 2, 3).subList(0, 1), List.of())) {
      sealed(
          sample,
          "List.of",
          Keys.NONE,
          Containers::allowsNull,
          (all, with) -> with == null ? List.copyOf(all) : all.stream().toList());
    }
    for (Object sample : List.of(Set.of(1), Set.of())) {
      sealed(sample, "Set.of", Keys.HASHED, set -> null, (all, with) -> Set.copyOf(all));
    }
    sealed(
        Collections.emptyList(),
        "emptyList",
        Keys.NONE,
        all -> null,
        (all, with) -> Collections.emptyList());
    sealed(
        Collections.emptySet(),
        "emptySet",
        Keys.NONE,
        all -> null,
        (all, with) -> Collections.emptySet());
    sealed(
        Collections.singletonList(1),
        "singletonList",
        Keys.NONE,
        all -> null,
        (all, with) -> Collections.singletonList(all.iterator().next()));
    sealed(
        Collections.singleton(1),
        "singleton",
        Keys.NONE,
        all -> null,
        (all, with) -> Collections.singleton(all.iterator().next()));
    // What Pekko's Java API hands out, as in a receptionist's listing.
    Object scalaSet = CollectionConverters.asJava(scala.collection.immutable.Set$.MODULE$.empty());
    sealed(
        scalaSet,
        "scala.Set",
        Keys.HASHED,
        set -> null,
        (all, with) -> CollectionConverters.asJava(CollectionConverters.asScala(all).toSet()));
    for (Object sample : List.of(Map.of(1, 1), Map.of())) {
      sealedMap(sample, "Map.of", Map::copyOf);
    }
    sealedMap(Collections.emptyMap(), "emptyMap", all -> Collections.emptyMap());
    sealedMap(
        Collections.singletonMap(1, 1),
        "singletonMap",
        all ->
            Collections.singletonMap(
                all.keySet().iterator().next(), all.values().iterator().next()));
    Object keySet = ConcurrentHashMap.newKeySet();
    NAMES.put(keySet.getClass(), "newKeySet");
    COLLECTIONS.put(
        keySet.getClass(),
        new Kind<>(
            Keys.HASHED,
            Containers::requireOwnKeys,
            (with, keys) -> ConcurrentHashMap.newKeySet(buckets(keys) / 2),
            null));
  }

  private Containers() {}

  static Map<Class<?>, String> names() {
    return NAMES;
  }

  static @Nullable String nameOf(Class<?> type) {
    return NAMES.get(type);
  }

  /** Whether Jackson brings this kind back as one that serves as well. */
  static boolean isOrdinary(Class<?> type) {
    return type == LinkedHashMap.class
        || type == LinkedHashSet.class
        || (NAMES.containsKey(type) && Traits.isReadOnly(type));
  }

  static @Nullable Class<?> usualFor(Class<?> declared) {
    boolean container =
        Iterable.class.isAssignableFrom(declared) || Map.class.isAssignableFrom(declared);
    return container
        ? USUAL.stream().filter(declared::isAssignableFrom).findFirst().orElse(null)
        : null;
  }

  static @Nullable Kind<Collection<Object>> collectionKind(Class<?> type) {
    return COLLECTIONS.get(type);
  }

  static @Nullable Kind<Map<Object, Object>> mapKind(Class<?> type) {
    return MAPS.get(type);
  }

  private static void plain(Class<?> type, Keys keys, Supplier<Collection<Object>> create) {
    collection(type, keys, all -> null, (with, elements) -> create.get());
  }

  private static void collection(
      Class<?> type,
      Keys keys,
      Function<Object, @Nullable Object> with,
      BiFunction<@Nullable Object, List<?>, Collection<Object>> create) {
    NAMES.put(type, type.getSimpleName());
    COLLECTIONS.put(type, new Kind<>(keys, with, create, null));
  }

  private static void map(
      Class<?> type,
      Keys keys,
      Function<Object, @Nullable Object> with,
      BiFunction<@Nullable Object, List<?>, Map<Object, Object>> create) {
    NAMES.put(type, type.getSimpleName());
    MAPS.put(type, new Kind<>(keys, with, create, null));
  }

  private static void sealed(
      Object sample,
      String name,
      Keys keys,
      Function<Object, @Nullable Object> with,
      BiFunction<Collection<Object>, @Nullable Object, Object> seal) {
    NAMES.put(sample.getClass(), name);
    COLLECTIONS.put(
        sample.getClass(),
        new Kind<>(
            keys,
            with,
            (any, all) -> keys == Keys.NONE ? new ArrayList<>() : new LinkedHashSet<>(),
            seal));
  }

  private static void sealedMap(
      Object sample, String name, Function<Map<Object, Object>, Object> seal) {
    NAMES.put(sample.getClass(), name);
    MAPS.put(
        sample.getClass(),
        new Kind<>(
            Keys.HASHED,
            map -> null,
            (with, keys) -> new LinkedHashMap<>(),
            (all, with) -> seal.apply(all)));
  }

  /**
   * The size of a hash table that gives these keys in this order. A table never shrinks, so the one
   * that they came from may have been larger than they need.
   */
  static int buckets(List<?> keys) {
    int least = Math.max(16, Integer.highestOneBit(keys.size() * 4 / 3) << 1);
    int[] hashes =
        keys.stream().mapToInt(Objects::hashCode).map(hash -> hash ^ (hash >>> 16)).toArray();
    int size = least;
    for (; size > 0 && size <= Math.max(1 << 16, least * 16L); size *= 2) {
      if (ascend(hashes, size)) {
        return size;
      }
    }
    // A table that was made small on purpose.
    for (size = least / 2; size > 0 && size * 3L / 4 >= keys.size(); size /= 2) {
      if (ascend(hashes, size)) {
        return size;
      }
    }
    return least; // Keys that hash by identity have no order to keep.
  }

  /** Whether the order of {@code container} follows from the size of its table. */
  static boolean isHashTable(Object container) {
    Class<?> type = container.getClass();
    return type == HashSet.class
        || type == HashMap.class
        || type == ConcurrentHashMap.class
        || type == ConcurrentHashMap.KeySetView.class;
  }

  /** An empty container like {@code empty}, with so many buckets if it is a hash table. */
  @SuppressWarnings("unchecked") // Each branch creates the class that it was given.
  static <C> C withBuckets(C empty, int buckets) {
    if (!isHashTable(empty)) {
      return empty;
    }
    if (empty instanceof Map) {
      return (C)
          (empty instanceof HashMap
              ? new HashMap<>(buckets)
              : new ConcurrentHashMap<>(buckets / 2));
    }
    return (C)
        (empty instanceof HashSet
            ? new HashSet<>(buckets)
            : ConcurrentHashMap.newKeySet(buckets / 2));
  }

  private static boolean ascend(int[] hashes, int buckets) {
    return IntStream.range(1, hashes.length)
        .allMatch(i -> (hashes[i - 1] & (buckets - 1)) <= (hashes[i] & (buckets - 1)));
  }

  private static @Nullable Object comparatorOf(Object sorted) {
    if (sorted instanceof SortedMap<?, ?> map) {
      return map.comparator();
    }
    if (sorted instanceof SortedSet<?> set) {
      return set.comparator();
    }
    return sorted instanceof PriorityQueue<?> queue
        ? queue.comparator()
        : ((PriorityBlockingQueue<?>) sorted).comparator();
  }

  private static @Nullable Comparator<Object> order(@Nullable Object with) {
    return (Comparator<Object>) with;
  }

  private static @Nullable Object capacityOf(Object bounded) {
    BlockingQueue<?> queue = (BlockingQueue<?>) bounded;
    int capacity = queue.size() + queue.remainingCapacity();
    return capacity == Integer.MAX_VALUE ? null : capacity;
  }

  /** {@code Stream.toList} gives the class that {@code List.of} does, but one that allows null. */
  @SuppressWarnings("ReferenceEquality")
  private static @Nullable Object allowsNull(Object immutable) {
    List<?> list = (List<?>) immutable;
    for (Object element : list) {
      if (element == null) {
        return "nulls";
      }
    }
    return List.copyOf(list) == list ? null : "nulls";
  }

  private static @Nullable Object requireOwnKeys(Object set) {
    if (((ConcurrentHashMap.KeySetView<?, ?>) set).getMappedValue() == null) {
      throw new UnstorableValue(
          "", "it is a view of the keys of a map", "Copy it, as with new HashSet<>(...).");
    }
    return null;
  }

  private static Object required(@Nullable Object with) {
    if (with == null) {
      throw UnstorableValue.misfit("what is stored does not say how to create this collection");
    }
    return with;
  }

  /** The class of an empty set's constants. Those of any other set say it themselves. */
  private static @Nullable Object enumOf(EnumSet<?> set) {
    return set.isEmpty()
        ? EnumSet.complementOf(set).stream()
            .findAny()
            .map(Enum::getDeclaringClass)
            .orElseThrow(Containers::noConstants)
        : null;
  }

  private static @Nullable Object enumOf(EnumMap<?, ?> map) {
    return map.isEmpty() ? ViewShape.keyTypeOf(map) : null;
  }

  private static UnstorableValue noConstants() {
    return new UnstorableValue("", "its enum has no constants", "Use a HashSet.");
  }

  private static Class<?> enumOf(@Nullable Object with, List<?> keys) {
    return keys.isEmpty() ? (Class<?>) required(with) : ((Enum<?>) keys.get(0)).getDeclaringClass();
  }

  private static <E extends Enum<E>> Collection<Object> enumSet(Class<?> type) {
    return (Collection<Object>) (Collection<?>) EnumSet.noneOf((Class<E>) type);
  }

  private static <E extends Enum<E>> Map<Object, Object> enumMap(Class<?> type) {
    return (Map<Object, Object>) (Map<?, ?>) new EnumMap<E, Object>((Class<E>) type);
  }
}
