package io.pekkocic.internal.codec.fidelity;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What sets an object's behavior apart beyond its content: its kind and its identity. */
public final class Traits {
  private static final ClassValue<Boolean> HAS_IDENTITY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (type.isArray()
              || Collection.class.isAssignableFrom(type)
              || Map.class.isAssignableFrom(type)) {
            return !isReadOnly(type);
          }
          if (type.isRecord()
              || Enum.class.isAssignableFrom(type)
              || Map.Entry.class.isAssignableFrom(type)
              || type.getName().startsWith("scala.collection.immutable.")) {
            return false;
          }
          return !Fields.hasEquals(type)
              || Date.class.isAssignableFrom(type)
              || Fields.of(type).stream().anyMatch(f -> !Modifier.isFinal(f.getModifiers()));
        }
      };

  private Traits() {}

  /** Whether two holders of this object could tell it from a copy each. */
  public static boolean hasIdentity(Object value) {
    return HAS_IDENTITY.get(value.getClass());
  }

  static boolean isPlain(Object value) {
    return value instanceof String || value instanceof Number || value instanceof Enum;
  }

  /**
   * Whether a collection's copy is of its kind, or of one that only promises more: it may allow
   * changes, or have a fixed order where the original had any.
   */
  static boolean keepsKind(Object value, Object copy) {
    if (!(value instanceof Collection || value instanceof Map)) {
      return true;
    }
    Class<?> type = value.getClass();
    if (type == copy.getClass()) {
      return !(value instanceof LinkedHashMap<?, ?> map)
          || isAccessOrdered(map) == isAccessOrdered((LinkedHashMap<?, ?>) copy);
    }
    return type == HashMap.class || type == HashSet.class || isReadOnly(type);
  }

  public static boolean isReadOnly(Class<?> type) {
    return Stream.of(
            "ImmutableCollections$",
            "Collections$Unmodifiable",
            "Collections$Empty",
            "Collections$Singleton")
        .anyMatch(prefix -> type.getName().startsWith("java.util." + prefix));
  }

  /** Whether reading an entry moves it to the end. The JDK tells this only by doing it. */
  // NonApiType: no other map has an access order.
  @SuppressWarnings({"unchecked", "ReferenceEquality", "ReturnValueIgnored", "NonApiType"})
  public static boolean isAccessOrdered(LinkedHashMap<?, ?> map) {
    if (map.size() < 2) {
      var trial = (LinkedHashMap<Object, Object>) map.clone();
      trial.clear();
      trial.put(0, 0);
      trial.put(1, 1);
      return trial.size() == 2 && isAccessOrdered(trial);
    }
    Object first = map.keySet().iterator().next();
    map.get(first);
    if (map.keySet().iterator().next() == first) {
      return false;
    }
    // Reading all the others puts them behind the first again.
    new ArrayList<>(map.keySet()).subList(0, map.size() - 1).forEach(map::get);
    return true;
  }
}
