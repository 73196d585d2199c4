package io.pekkocic.internal.classic;

import io.pekkocic.Saved;
import io.pekkocic.internal.actor.shape.Shape;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.Actor;
import org.jspecify.annotations.Nullable;
import scala.PartialFunction;

/**
 * The fields that the user's classes declare for a classic actor, and its ways to make a receive.
 */
final class ActorFields {
  private static final ClassValue<ActorFields> OF =
      new ClassValue<>() {
        @Override
        protected ActorFields computeValue(Class<?> type) {
          return new ActorFields(type);
        }
      };

  private final Map<String, Field> fields = new LinkedHashMap<>();
  private final List<Method> receiveMethods = new ArrayList<>();
  private final Map<List<Class<?>>, Method> makers = new ConcurrentHashMap<>();
  private final Set<List<Class<?>>> seen = ConcurrentHashMap.newKeySet();

  private ActorFields(Class<?> type) {
    for (Class<?> level = type; isUsers(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        boolean own =
            !Modifier.isStatic(field.getModifiers()) || Modifier.isFinal(field.getModifiers());
        if (own && field.trySetAccessible()) {
          fields.putIfAbsent(field.getName(), field);
        }
      }
      Stream.of(level.getDeclaredMethods())
          .filter(
              method ->
                  method.getReturnType() == AbstractActor.Receive.class
                      || method.getReturnType() == PartialFunction.class)
          .filter(method -> !method.isSynthetic() && method.trySetAccessible())
          .sorted(Comparator.comparing(Method::getParameterCount).thenComparing(Method::toString))
          .forEach(receiveMethods::add);
    }
  }

  private static boolean isUsers(Class<?> type) {
    return type != Object.class && !type.getName().startsWith("org.apache.pekko.actor.");
  }

  static ActorFields of(Actor actor) {
    return OF.get(actor.getClass());
  }

  /** Returns the methods that return a receive, first any that has made one with this code. */
  List<Method> methodsFor(Shape receive) {
    Method known = makers.get(receive.code());
    return known == null
        ? receiveMethods
        : Stream.concat(Stream.of(known), receiveMethods.stream()).toList();
  }

  List<Method> receiveMethods() {
    return receiveMethods;
  }

  /** Returns true if it was not known that this method makes a receive with this code. */
  boolean noteMaker(Shape receive, Method method) {
    return !method.equals(makers.put(receive.code(), method));
  }

  /** Returns true once for each class of actor and each receive in its code. */
  boolean isFirstUse(Shape receive) {
    return !seen.contains(receive.code()) && seen.add(receive.code());
  }

  /** Shows each field that holds an object. */
  void forEach(Actor actor, BiConsumer<Field, Object> action) {
    for (Field field : fields.values()) {
      Object value = field.getType().isPrimitive() ? null : read(field, actor);
      if (value != null) {
        action.accept(field, value);
      }
    }
  }

  /** Names a field that holds this very object, and will hold its like after a recovery. */
  @Nullable String lastingFieldWith(Actor actor, Object value) {
    return fields.values().stream()
        .filter(
            field ->
                Modifier.isFinal(field.getModifiers()) || field.isAnnotationPresent(Saved.class))
        .filter(field -> read(field, actor) == value)
        .map(Field::getName)
        .findFirst()
        .orElse(null);
  }

  @Nullable Object valueOf(Actor actor, String name) {
    Field field = fields.get(name);
    return field == null ? null : read(field, actor);
  }

  void replace(Actor actor, Object old, Object fresh) {
    fields.values().stream()
        .filter(field -> read(field, actor) == old)
        .forEach(field -> write(field, actor, fresh));
  }

  /** Runs code, and then gives each field back what it held. */
  <R extends @Nullable Object> R unchangedBy(Actor actor, Supplier<R> code) {
    Map<Field, @Nullable Object> before = new HashMap<>();
    fields.values().stream()
        .filter(field -> !Modifier.isFinal(field.getModifiers()))
        .forEach(field -> before.put(field, read(field, actor)));
    try {
      return code.get();
    } finally {
      before.forEach((field, value) -> write(field, actor, value));
    }
  }

  private static @Nullable Object read(Field field, Actor actor) {
    try {
      return field.get(actor);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  private static void write(Field field, Actor actor, @Nullable Object value) {
    try {
      field.set(actor, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }
}
