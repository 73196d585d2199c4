package io.pekkocic.internal.actor.shape;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** What a running behavior holds that a checkpoint must see: its actor objects and its stashes. */
public final class Anatomy {
  // By a class of the user's, the last anatomy that had it, without objects, for the next to share.
  private static final ClassValue<AtomicReference<@Nullable Anatomy>> SHARED =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Anatomy> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  private final List<Class<?>> partClasses;
  private final Map<String, StashBuffer<?>> stashes;
  private final @Nullable Object actor;
  private final @Nullable Object stateHolder;
  private final List<Field> savedFields;

  private Anatomy(
      List<Class<?>> partClasses,
      Map<String, StashBuffer<?>> stashes,
      @Nullable Object actor,
      @Nullable Object stateHolder) {
    this.partClasses = partClasses;
    this.stashes = stashes;
    this.actor = actor;
    this.stateHolder = stateHolder;
    savedFields = stateHolder == null ? List.of() : Parts.of(stateHolder).saved();
  }

  /** Looks through a behavior, but not into the state, nor into what belongs to another context. */
  public static Anatomy of(Object behavior, ActorContext<?> context) {
    Dissection found = new Dissection(behavior, context);
    Anatomy bare = withoutObjects(found.parts);
    return found.actor == null && found.stashes.isEmpty()
        ? bare
        : new Anatomy(bare.partClasses, found.stashes, found.actor, found.stateHolder);
  }

  private static Anatomy withoutObjects(List<Object> parts) {
    AtomicReference<@Nullable Anatomy> shared = SHARED.get(firstUsersClass(parts));
    Anatomy bare = shared.get();
    if (bare == null || !bare.isMadeOf(parts)) {
      List<Class<?>> classes = parts.stream().<Class<?>>map(Object::getClass).toList();
      bare = new Anatomy(classes, Map.of(), null, null);
      shared.set(bare);
    }
    return bare;
  }

  private static Class<?> firstUsersClass(List<Object> parts) {
    for (Object part : parts) {
      if (isUsers(part.getClass()) && !part.getClass().isArray()) {
        return part.getClass();
      }
    }
    return Anatomy.class;
  }

  private static boolean isUsers(Class<?> type) {
    String name = type.getName();
    return !name.startsWith("org.apache.pekko.") && !name.startsWith("java.");
  }

  private boolean isMadeOf(List<Object> parts) {
    boolean same = parts.size() == partClasses.size();
    for (int i = 0; same && i < parts.size(); i++) {
      same = parts.get(i).getClass() == partClasses.get(i);
    }
    return same;
  }

  /** Tells, at little cost, whether a behavior is sure to have no stash and no marked field. */
  public static boolean hasNothingToSave(Object behavior) {
    return Dissection.findsNothingIn(behavior);
  }

  /** Tells whether any part of a behavior holds such a value. */
  public static boolean holds(Object behavior, ActorContext<?> context, Predicate<Object> value) {
    return new Dissection(behavior, context)
        .parts.stream()
            .flatMap(part -> Parts.of(part).fields().stream().map(field -> Parts.read(field, part)))
            .filter(Objects::nonNull)
            .anyMatch(value);
  }

  /** Returns the instance of the user's actor class, if the behavior has one. */
  public @Nullable Object actor() {
    return actor;
  }

  /** Returns the object that has the {@code @Saved} fields, if one has. */
  public @Nullable Object stateHolder() {
    return stateHolder;
  }

  public List<Field> savedFields() {
    return savedFields;
  }

  public Map<String, StashBuffer<?>> stashes() {
    return stashes;
  }

  /** Names the final field of the behavior's classes that holds this very object, if one does. */
  public @Nullable String nameOf(Object constant) {
    return constants()
        .filter(field -> valueOf(field) == constant)
        .map(Anatomy::nameOfField)
        .findFirst()
        .orElse(null);
  }

  /** Returns what the final field with this name holds now. */
  public @Nullable Object constantNamed(String name) {
    return constants()
        .filter(field -> nameOfField(field).equals(name))
        .findFirst()
        .map(this::valueOf)
        .orElse(null);
  }

  private Stream<Field> constants() {
    Set<Class<?>> classes = new LinkedHashSet<>();
    for (Class<?> part : partClasses) {
      for (Class<?> level = part; level != null; level = level.getSuperclass()) {
        if (isUsers(level)) {
          classes.addAll(List.of(level.getNestHost().getNestMembers()));
        }
      }
    }
    return classes.stream()
        .flatMap(type -> Stream.of(type.getDeclaredFields()))
        .filter(field -> Modifier.isFinal(field.getModifiers()) && !field.isSynthetic())
        .filter(field -> !field.getType().isPrimitive() && field.trySetAccessible())
        .filter(
            field ->
                Modifier.isStatic(field.getModifiers())
                    || field.getDeclaringClass().isInstance(actor));
  }

  private @Nullable Object valueOf(Field field) {
    return Parts.read(field, actor);
  }

  private static String nameOfField(Field field) {
    return field.getDeclaringClass().getName() + "#" + field.getName();
  }
}
