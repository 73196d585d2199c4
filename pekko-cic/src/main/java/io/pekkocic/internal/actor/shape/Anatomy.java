package io.pekkocic.internal.actor.shape;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** What a running behavior holds that a checkpoint must see: its actor objects and its stashes. */
public final class Anatomy {
  private final Object context;
  private final List<Object> parts = new ArrayList<>(4);
  private Map<String, StashBuffer<?>> stashes = Map.of();
  private @Nullable Object actor;
  private @Nullable Object stateHolder;

  private Anatomy(Object context) {
    this.context = context;
  }

  /** Looks through a behavior, but not into the state, nor into what belongs to another context. */
  public static Anatomy of(Object behavior, ActorContext<?> context) {
    Anatomy anatomy = new Anatomy(context);
    anatomy.visit(behavior, "");
    return anatomy;
  }

  private void visit(@Nullable Object part, String field) {
    if (part == null) {
      return;
    }
    Parts layout = Parts.of(part);
    if (layout.role() == Parts.Role.DATA) {
      if (part instanceof StashBuffer<?> stash) {
        addStash(stash, field);
      }
      return;
    }
    if (hasSeen(part) || (layout.role() == Parts.Role.ACTOR && !addActor(part, layout))) {
      return;
    }
    parts.add(part);
    if (part instanceof Object[] array) {
      for (Object element : array) {
        visit(element, "");
      }
    }
    for (Field link : layout.links()) {
      visit(Parts.read(link, part), layout.role() == Parts.Role.ACTOR ? link.getName() : "");
    }
  }

  private boolean hasSeen(Object part) {
    for (Object seen : parts) {
      if (seen == part) {
        return true;
      }
    }
    return false;
  }

  /** Returns false for another actor's object, as when a child's lambda captures its parent. */
  private boolean addActor(Object candidate, Parts layout) {
    if (candidate instanceof Actor classic
        && !classic.self().equals(Adapter.toClassic(((ActorContext<?>) context).getSelf()))) {
      return false;
    }
    for (Field field : layout.fields()) {
      if (field.getType() == ActorContext.class) {
        Object its = Parts.read(field, candidate);
        if (its instanceof ActorContext<?> other
            && !other.getSelf().equals(((ActorContext<?>) context).getSelf())) {
          return false;
        }
      }
    }
    if (!layout.saved().isEmpty()) {
      if (stateHolder != null) {
        throw new CheckpointException(
            "Both a %s and a %s in it have @Saved fields. Mark only the fields of one: what those hold is saved whole."
                .formatted(stateHolder.getClass().getName(), candidate.getClass().getName()));
      }
      checkSaved(layout.saved());
      stateHolder = candidate;
    }
    if (actor == null) {
      actor = candidate;
    }
    return true;
  }

  private static void checkSaved(List<Field> fields) {
    for (Field field : fields) {
      if (Modifier.isStatic(field.getModifiers()) || field.getDeclaringClass().isRecord()) {
        throw new CheckpointException(
            "Its @Saved field %s.%s cannot be set for one actor. Make it an instance field of a class."
                .formatted(field.getDeclaringClass().getName(), field.getName()));
      }
      field.setAccessible(true);
    }
  }

  /** A stash goes by its field, or in a lambda by its capacity, and then by the order found. */
  private void addStash(StashBuffer<?> stash, String field) {
    if (PekkoInternals.contextOf(stash) != context || stashes.containsValue(stash)) {
      return;
    }
    if (stashes.isEmpty()) {
      stashes = new LinkedHashMap<>();
    }
    String name = field.isEmpty() ? "of " + stash.capacity() : field;
    while (stashes.putIfAbsent(name, stash) != null) {
      name += "'";
    }
  }

  /** Tells whether any part holds such a value. */
  public boolean holds(Predicate<Object> value) {
    return parts.stream()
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
    return stateHolder == null ? List.of() : Parts.of(stateHolder).saved();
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
    for (Object part : parts) {
      for (Class<?> level = part.getClass(); level != null; level = level.getSuperclass()) {
        String name = level.getName();
        if (!name.startsWith("org.apache.pekko.") && !name.startsWith("java.")) {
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
