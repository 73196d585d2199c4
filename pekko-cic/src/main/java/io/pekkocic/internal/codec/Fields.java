package io.pekkocic.internal.codec;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks inside users' objects. It runs only while a class is being proven. */
final class Fields {

  private Fields() {}

  /** The fields that hold an instance's state, less those that the JDK keeps to itself. */
  static List<Field> of(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null && !isJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        boolean state = (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
        if (state && !field.isSynthetic() && field.trySetAccessible()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  static boolean isJdk(Class<?> type) {
    return type.getName().startsWith("java.");
  }

  /** Whether {@code type} has its own version of one of Object's methods. */
  static boolean overrides(Class<?> type, String method, Class<?>... parameters) {
    try {
      return type.getMethod(method, parameters).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(method + " is not a method of Object", e);
    }
  }
}
