package io.pekkocic.internal.actor.shape;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The collections that an actor's constructor put in its marked fields. A state that {@code
 * Checkpointed.member} saved may hold copies of other kinds, often immutable, which the actor would
 * have poured into these.
 */
public final class OwnContainers {
  private final Object holder;
  private final Map<Field, Object> byField = new HashMap<>();

  public OwnContainers(Object holder, List<Field> fields) {
    this.holder = holder;
    for (Field field : fields) {
      Object value = Parts.read(field, holder);
      if (value instanceof Collection || value instanceof Map) {
        byField.put(field, value);
      }
    }
  }

  /** Puts them back, with the contents that the fields have now. An immutable one stays out. */
  public void refill() {
    byField.forEach(
        (field, own) -> {
          Object restored = Parts.read(field, holder);
          try {
            if (restored != null && restored != own && pour(restored, own)) {
              field.set(holder, own);
            }
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was made accessible", e);
          }
        });
  }

  @SuppressWarnings("unchecked") // Both have the field's type.
  private static boolean pour(Object restored, Object own) {
    try {
      if (own instanceof Map<?, ?> map && restored instanceof Map<?, ?> entries) {
        map.clear();
        ((Map<Object, Object>) map).putAll(entries);
        return true;
      }
      if (own instanceof Collection<?> collection && restored instanceof Collection<?> elements) {
        collection.clear();
        ((Collection<Object>) collection).addAll(elements);
        return true;
      }
      return false;
    } catch (UnsupportedOperationException immutable) {
      return false;
    }
  }
}
