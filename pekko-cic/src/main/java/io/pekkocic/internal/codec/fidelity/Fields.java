package io.pekkocic.internal.codec.fidelity;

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

/** Looks inside users' objects. */
public final class Fields {

  private static final ClassValue<List<Field>> STATE =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return find(type);
        }
      };

  private Fields() {}

  /** The fields that hold an instance's state, less those that the JDK keeps to itself. */
  public static List<Field> of(Class<?> type) {
    return STATE.get(type);
  }

  private static List<Field> find(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null && !isJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (isState(field) && field.trySetAccessible()) {
          fields.add(field);
        }
      }
    }
    return List.copyOf(fields);
  }

  /** Whether {@code type} is, or extends, a class of the JDK with private state, like Random. */
  public static boolean hasHiddenState(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .filter(Fields::isJdk)
        .flatMap(level -> Arrays.stream(level.getDeclaredFields()))
        .anyMatch(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.PUBLIC)) == 0);
  }

  /** Whether {@code type} adds to a class like ArrayList. Jackson writes only the elements. */
  public static boolean extendsJdkContainer(Class<?> type) {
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

  public static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  public static void write(Field field, Object owner, @Nullable Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  /** The fields that {@code type} and its superclasses outside the JDK declare, static or not. */
  public static Stream<Field> declared(Class<?> type) {
    return ownLevels(type).flatMap(level -> Arrays.stream(level.getDeclaredFields()));
  }

  /** {@code type} and its superclasses, up to the first that is the JDK's. */
  public static Stream<Class<?>> ownLevels(Class<?> type) {
    return Stream.iterate(type, level -> level != null && !isJdk(level), Class::getSuperclass);
  }

  /** {@code type}, with all that it extends and implements outside the JDK. */
  public static Stream<Class<?>> hierarchy(Class<?> type) {
    return ownLevels(type)
        .flatMap(
            level ->
                Stream.concat(
                    Stream.<Class<?>>of(level),
                    Arrays.stream(level.getInterfaces()).flatMap(Fields::hierarchy)))
        .distinct();
  }

  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  public static boolean hasEquals(Class<?> type) {
    try {
      return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every class has equals", e);
    }
  }
}
