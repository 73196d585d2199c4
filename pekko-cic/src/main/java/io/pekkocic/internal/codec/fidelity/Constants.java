package io.pekkocic.internal.codec.fidelity;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The static final fields that may hold an instance of some class. Such an instance is compared by
 * identity, as a singleton is, and a new JVM can find it again by the field's name.
 */
public final class Constants {
  private static final ClassValue<Constants> AROUND =
      new ClassValue<>() {
        @Override
        protected Constants computeValue(Class<?> type) {
          return new Constants(type, Stream.of(type));
        }
      };

  private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();
  private final Object[] values;

  private Constants(Class<?> type, Stream<Class<?>> near) {
    fieldsBeside(near)
        .filter(field -> field.getType().isAssignableFrom(type) && isConstant(field))
        .forEach(
            field -> {
              Object value = valueOf(field);
              Class<?> home = field.getDeclaringClass();
              if (type.isInstance(value)) {
                names.putIfAbsent(
                    value, (home == type ? "" : home.getName() + "#") + field.getName());
              }
            });
    values = names.keySet().toArray();
  }

  /** The constants in the source files of {@code type} and of its supertypes. */
  public static Constants around(Class<?> type) {
    return AROUND.get(type);
  }

  /** Those, and the constants in the source file of {@code user}. */
  public static Constants around(Class<?> type, Class<?> user) {
    return new Constants(type, Stream.of(type, user));
  }

  /** Whether the source files of {@code user} have a constant that could be of a user's class. */
  public static boolean mayBeBeside(Class<?> user) {
    return fieldsBeside(Stream.of(user))
        .filter(Constants::isConstant)
        .map(Field::getType)
        .anyMatch(
            type ->
                !type.isEnum()
                    && !type.isArray()
                    && !(Fields.isJdk(type) && Modifier.isFinal(type.getModifiers())));
  }

  /** The name under which {@code value} is a constant, or null. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable String nameOf(Object value) {
    // Hashing by identity would cost more than the rest of a small object's write.
    for (Object constant : values) {
      if (constant == value) {
        return names.get(value);
      }
    }
    return null;
  }

  public int size() {
    return values.length;
  }

  /** The constant that {@link #nameOf} named for a {@code type}, or null if it is gone. */
  public static @Nullable Object find(String name, Class<?> type, ClassLoader loader) {
    int hash = name.indexOf('#');
    try {
      Class<?> home = hash < 0 ? type : Class.forName(name.substring(0, hash), true, loader);
      Field field = home.getDeclaredField(name.substring(hash + 1));
      return isConstant(field) ? valueOf(field) : null;
    } catch (ClassNotFoundException | NoSuchFieldException gone) {
      return null;
    }
  }

  /** What a static field holds, or null if its class cannot start. */
  public static @Nullable Object valueOf(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException | LinkageError unreadable) {
      return null;
    }
  }

  private static Stream<Field> fieldsBeside(Stream<Class<?>> near) {
    return near.flatMap(Fields::hierarchy)
        .flatMap(home -> Arrays.stream(home.getNestHost().getNestMembers()))
        .distinct()
        .flatMap(Constants::declaredBy);
  }

  private static Stream<Field> declaredBy(Class<?> home) {
    try {
      return Arrays.stream(home.getDeclaredFields());
    } catch (NoClassDefFoundError needsAnAbsentLibrary) {
      return Stream.empty();
    }
  }

  private static boolean isConstant(Field field) {
    return Modifier.isStatic(field.getModifiers())
        && Modifier.isFinal(field.getModifiers())
        && field.trySetAccessible();
  }
}
