package io.pekkocic.internal.codec;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks inside users' objects. It runs only while a class is being proven. */
final class Fields {

  private Fields() {}

  /** The fields that hold an instance's state, less those that the JDK keeps to itself. */
  static List<Field> of(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null && !isJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (isState(field) && field.trySetAccessible()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  /** Whether {@code type} is, or extends, a class of the JDK with private state, like Random. */
  static boolean hasHiddenState(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .filter(Fields::isJdk)
        .flatMap(level -> Arrays.stream(level.getDeclaredFields()))
        .anyMatch(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.PUBLIC)) == 0);
  }

  /** Whether {@code type} adds to a class like ArrayList. Jackson writes only the elements. */
  static boolean extendsJdkContainer(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return parent != null
        && isJdk(parent)
        && !Modifier.isAbstract(parent.getModifiers())
        && (Collection.class.isAssignableFrom(parent) || Map.class.isAssignableFrom(parent));
  }

  private static boolean isState(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
        && !field.isSynthetic();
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

  static boolean hasEquals(Class<?> type) {
    try {
      return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every class has equals", e);
    }
  }
}
