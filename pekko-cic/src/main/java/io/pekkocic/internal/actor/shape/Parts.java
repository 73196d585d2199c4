package io.pekkocic.internal.actor.shape;

import io.pekkocic.Saved;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.jspecify.annotations.Nullable;

/** The fields through which a behavior reaches its parts, by class. */
final class Parts {
  /** What an object is to the behavior that holds it. */
  enum Role {
    /** A lambda, or a piece of Pekko's or ours that holds lambdas. */
    CODE,
    /** An instance of the user's actor class, or an object that serves as one. */
    ACTOR,
    DATA
  }

  private static final List<Class<?>> ACTORS_HAVE =
      List.of(ActorContext.class, StashBuffer.class, TimerScheduler.class, Behavior.class);
  private static final List<Class<?>> NEVER_CODE =
      List.of(
          RecipientRef.class,
          TypedActorContext.class,
          StashBuffer.class,
          TimerScheduler.class,
          SupervisorStrategy.class,
          ServiceKey.class,
          Props.class,
          Signal.class,
          Origin.class);

  private static final ClassValue<Parts> OF =
      new ClassValue<>() {
        @Override
        protected Parts computeValue(Class<?> type) {
          return new Parts(type);
        }
      };

  private final Role role;
  private final List<Field> fields;
  private final List<Field> saved;
  private final Field[] links;

  private Parts(Class<?> type) {
    List<Field> all = new ArrayList<>();
    boolean open = isOpen(type);
    for (Class<?> level = type; open && level != null; level = level.getSuperclass()) {
      all.addAll(List.of(level.getDeclaredFields()));
    }
    saved = all.stream().filter(Parts::isState).toList();
    fields =
        all.stream()
            .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
            .toList();
    links =
        fields.stream()
            .filter(field -> mayLeadOn(field.getType()) && !isState(field))
            .filter(field -> field.getDeclaringClass() != AbstractBehavior.class)
            .toArray(Field[]::new);
    role = open ? roleOf(type) : Role.DATA;
  }

  static Parts of(Object value) {
    return OF.get(value.getClass());
  }

  private static boolean isState(Field field) {
    return field.isAnnotationPresent(Saved.class) && field.getType() != StashBuffer.class;
  }

  /** Tells whether a field of this type can hold a stash, or anything but data. */
  private static boolean mayLeadOn(Class<?> type) {
    boolean closed = Modifier.isFinal(type.getModifiers()) && !type.isArray() && !isOpen(type);
    return !type.isPrimitive() && !closed && (isStash(type) || !isNeverCode(type));
  }

  private static boolean isStash(Class<?> type) {
    return StashBuffer.class.isAssignableFrom(type)
        || org.apache.pekko.actor.typed.scaladsl.StashBuffer.class.isAssignableFrom(type);
  }

  private static boolean isOpen(Class<?> type) {
    return !type.getModule().isNamed()
        || type.getModule().isOpen(type.getPackageName(), Parts.class.getModule());
  }

  private static boolean isNeverCode(Class<?> type) {
    return NEVER_CODE.stream().anyMatch(other -> other.isAssignableFrom(type))
        || Enum.class.isAssignableFrom(type);
  }

  private Role roleOf(Class<?> type) {
    String name = type.getName();
    if (isNeverCode(type)) {
      return Role.DATA;
    }
    if (Actor.class.isAssignableFrom(type)) {
      return Role.ACTOR;
    }
    if (type.isHidden()
        || name.startsWith("org.apache.pekko.japi.pf.")
        || name.startsWith("scala.PartialFunction$")
        || name.startsWith("org.apache.pekko.actor.typed.")
        || name.startsWith("[Lorg.apache.pekko.actor.typed.javadsl.")
        || name.startsWith("io.pekkocic.internal.mailbox.Options")
        || name.equals("io.pekkocic.internal.actor.Definition")) {
      return Role.CODE;
    }
    if (!saved.isEmpty()) {
      return Role.ACTOR;
    }
    if (type.isAnonymousClass()) {
      return Role.CODE;
    }
    boolean hasActorsThings =
        Behavior.class.isAssignableFrom(type)
            || fields.stream().anyMatch(field -> ACTORS_HAVE.contains(field.getType()));
    return hasActorsThings && !name.startsWith("io.pekkocic.internal.") ? Role.ACTOR : Role.DATA;
  }

  Role role() {
    return role;
  }

  /** Returns the instance fields. */
  List<Field> fields() {
    return fields;
  }

  /** Returns the fields that are marked as state, the same list each time. */
  List<Field> saved() {
    return saved;
  }

  /** Returns the fields that may lead to other parts. */
  Field[] links() {
    return links;
  }

  static @Nullable Object read(Field field, @Nullable Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }
}
