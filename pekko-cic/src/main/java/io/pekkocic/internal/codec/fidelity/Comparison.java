package io.pekkocic.internal.codec.fidelity;

import java.lang.reflect.Field;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a value and its copy differ. It goes field by field, so that classes with no {@code
 * equals} and records with arrays compare by content. Messages name classes and never values, which
 * may be private.
 */
public final class Comparison {
  private static final String KEEP_TYPE =
      "Declare the field with its concrete class or a sealed interface, or annotate its type with"
          + " @JsonTypeInfo.";
  private static final String KEEP_VALUE =
      "Make the class read back all that it holds, or mark a field that need not be kept as"
          + " transient.";

  /** Pairing up elements that have no equals is quadratic. After so many misses, give it up. */
  private static final int MOST_MISSES = 1_000_000;

  record Difference(String field, String cause, String remedy) {
    Difference under(String step) {
      return new Difference(step + field, cause, remedy);
    }
  }

  private final Function<Class<?>, List<Field>> fieldsToKeep;
  private final Map<Class<?>, List<Field>> fields = new HashMap<>();
  private final Set<Object> ancestors = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>(4);
  private final boolean behavior;
  private int misses;

  private Comparison(Function<Class<?>, List<Field>> fieldsToKeep, boolean behavior) {
    this.fieldsToKeep = fieldsToKeep;
    this.behavior = behavior;
  }

  /** Compares content alone. */
  public static Comparison ofContent(Function<Class<?>, List<Field>> fieldsToKeep) {
    return new Comparison(fieldsToKeep, false);
  }

  /** Also compares the kinds of collections, which objects are shared, and which are constants. */
  public static Comparison ofBehavior(Function<Class<?>, List<Field>> fieldsToKeep) {
    return new Comparison(fieldsToKeep, true);
  }

  /** The objects that were met in the value, and for which it matters who else holds them. */
  public Set<Object> objectsWithIdentity() {
    return copies.keySet();
  }

  public boolean isSame(Object value, Object copy) {
    return compare(value, copy) == null;
  }

  public void requireSame(Object value, Object copy) {
    Difference difference = compare(value, copy);
    if (difference != null) {
      throw new UnstorableValue(difference.field(), difference.cause(), difference.remedy());
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Difference compare(@Nullable Object value, @Nullable Object copy) {
    if (value == copy || (!behavior && value == null && Optional.empty().equals(copy))) {
      return null;
    }
    if (value == null || copy == null) {
      return new Difference("", becomes(value, copy), KEEP_VALUE);
    }
    if (!ancestors.add(value)) {
      return null; // A cycle, which is being compared further up.
    }
    try {
      return behavior ? compareBehavior(value, copy) : compareContent(value, copy);
    } finally {
      ancestors.remove(value);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Difference compareBehavior(Object value, Object copy) {
    if (!Traits.keepsKind(value, copy)) {
      return new Difference("", becomes(value, copy), KEEP_TYPE);
    }
    if (!Traits.hasIdentity(value)) {
      return compareContent(value, copy);
    }
    Object earlier = copies.get(value);
    if (earlier != null) {
      String cause = describe(value) + " that is held in two places reads back as two objects";
      return earlier == copy ? null : new Difference("", cause, KEEP_TYPE);
    }
    if (ancestors.size() > 1 && Constants.around(value.getClass()).nameOf(value) != null) {
      return new Difference("", "a constant reads back as a copy of itself", KEEP_TYPE);
    }
    Difference difference = compareContent(value, copy);
    if (difference == null) {
      copies.put(value, copy);
    }
    return difference;
  }

  private @Nullable Difference compareContent(Object value, Object copy) {
    if (comparatorOf(value) != null && isSorted(copy) && comparatorOf(copy) == null) {
      return new Difference(
          "", "its comparator is lost", "Store a list or a plain map, and sort it on restoring.");
    }
    if (value.getClass() == copy.getClass() && Fields.extendsJdkContainer(value.getClass())) {
      Difference inOwnFields = compareFields(value, copy);
      if (inOwnFields != null) {
        return inOwnFields;
      }
    }
    if (value instanceof Map<?, ?> map && copy instanceof Map<?, ?> other) {
      return compareMaps(map, other);
    }
    if (value instanceof Collection<?> all && copy instanceof Collection<?> others) {
      if (value instanceof Set && !(copy instanceof Set)) {
        return new Difference("", becomes(value, copy), KEEP_TYPE);
      }
      return compareCollections(all, others);
    }
    if (value instanceof Map.Entry<?, ?> entry && copy instanceof Map.Entry<?, ?> other) {
      Difference inKey = compare(entry.getKey(), other.getKey());
      return inKey != null ? inKey : compare(entry.getValue(), other.getValue());
    }
    if (value.getClass() != copy.getClass()) {
      return value.equals(copy) ? null : new Difference("", becomes(value, copy), KEEP_TYPE);
    }
    if (value instanceof Object[] array) {
      return compareCollections(Arrays.asList(array), Arrays.asList((Object[]) copy));
    }
    if (value instanceof Optional<?> box) {
      return compare(box.orElse(null), ((Optional<?>) copy).orElse(null));
    }
    if (value instanceof AtomicReference<?> box) {
      return compare(box.get(), ((AtomicReference<?>) copy).get());
    }
    // A record's equals would pass over a lost comparator. Another class's knows best.
    if (!value.getClass().isRecord() && Objects.deepEquals(value, copy)) {
      Difference inside = behavior ? compareFields(value, copy) : null;
      return inside != null && inside.remedy().equals(KEEP_TYPE) ? inside : null;
    }
    boolean opaque = value.getClass().isArray() || value instanceof Enum;
    if (opaque || Fields.isJdk(value.getClass())) {
      return !opaque && looksAlike(value, copy) ? null : changed(value);
    }
    return compareFields(value, copy);
  }

  private @Nullable Difference compareFields(Object value, Object copy) {
    for (Field field : fields.computeIfAbsent(value.getClass(), fieldsToKeep)) {
      Difference difference = compare(Fields.read(field, value), Fields.read(field, copy));
      if (difference != null) {
        return difference.under("." + field.getName());
      }
    }
    return null;
  }

  private @Nullable Difference compareMaps(Map<?, ?> map, Map<?, ?> copy) {
    if (map.size() != copy.size()) {
      return resized(map.size(), copy.size());
    }
    Map<?, ?> rest = new LinkedHashMap<>(copy);
    List<Object> unpaired = new ArrayList<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = entry.getKey();
      if (rest.containsKey(key) && (!behavior || key == null || Traits.isPlain(key))) {
        Difference difference = compare(entry.getValue(), rest.remove(entry.getKey()));
        if (difference != null) {
          return difference.under("[]");
        }
      } else {
        unpaired.add(new SimpleEntry<>(entry));
      }
    }
    return pairUp(unpaired, rest.entrySet());
  }

  private @Nullable Difference compareCollections(Collection<?> all, Collection<?> copy) {
    if (all.size() != copy.size()) {
      return resized(all.size(), copy.size());
    }
    if (!behavior
        && all instanceof Set<?> set
        && copy instanceof Set<?> other
        && set.equals(other)) {
      return null;
    }
    if (all instanceof Set || all instanceof PriorityQueue) {
      return pairUp(all, copy);
    }
    Iterator<?> others = copy.iterator();
    int index = 0;
    for (Object element : all) {
      Difference difference = compare(element, others.next());
      if (difference != null) {
        return difference.under("[" + index + "]");
      }
      index++;
    }
    return null;
  }

  /** Finds each element a partner, in any order. Copies in the same order take linear time. */
  private @Nullable Difference pairUp(Collection<?> all, Collection<?> copy) {
    Deque<Optional<?>> candidates = new ArrayDeque<>();
    copy.forEach(element -> candidates.add(Optional.ofNullable(element)));
    for (Object element : all) {
      Difference first = null;
      boolean paired = false;
      for (var each = candidates.iterator(); !paired && each.hasNext(); ) {
        Difference difference = compare(element, each.next().orElse(null));
        paired = difference == null;
        if (paired) {
          each.remove();
        } else if (++misses > MOST_MISSES) {
          return null;
        } else if (first == null) {
          first = difference;
        }
      }
      if (!paired && first != null) {
        return first.under("[]");
      }
    }
    return null;
  }

  /** For the JDK's classes with no equals, such as AtomicLong, the text is all there is to see. */
  private static boolean looksAlike(Object value, Object copy) {
    if (value instanceof Pattern pattern && pattern.flags() != ((Pattern) copy).flags()) {
      return false;
    }
    return !Fields.hasEquals(value.getClass()) && value.toString().equals(copy.toString());
  }

  private static boolean isSorted(Object value) {
    return value instanceof SortedMap
        || value instanceof SortedSet
        || value instanceof PriorityQueue;
  }

  private static @Nullable Comparator<?> comparatorOf(Object value) {
    if (value instanceof SortedMap<?, ?> map) {
      return map.comparator();
    }
    if (value instanceof SortedSet<?> set) {
      return set.comparator();
    }
    return value instanceof PriorityQueue<?> queue ? queue.comparator() : null;
  }

  private static Difference resized(int size, int copySize) {
    return new Difference("", size + " elements read back as " + copySize, KEEP_VALUE);
  }

  private static Difference changed(Object value) {
    return new Difference("", describe(value) + " reads back with another value", KEEP_VALUE);
  }

  private static String becomes(@Nullable Object value, @Nullable Object copy) {
    return describe(value) + " reads back as " + describe(copy);
  }

  private static String describe(@Nullable Object value) {
    return value == null ? "null" : "a " + value.getClass().getTypeName();
  }
}
