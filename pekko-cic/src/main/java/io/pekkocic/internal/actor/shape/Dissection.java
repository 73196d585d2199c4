package io.pekkocic.internal.actor.shape;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** One walk through a behavior, which finds its actor objects and its stashes. */
final class Dissection {
  // A behavior of more parts than this may have a cycle, which only a real walk can stand.
  private static final int MOST_PARTS_AT_A_GLANCE = 64;

  private final ActorContext<?> context;
  final List<Object> parts = new ArrayList<>(4);
  Map<String, StashBuffer<?>> stashes = Map.of();
  @Nullable Object actor;
  @Nullable Object stateHolder;

  Dissection(Object behavior, ActorContext<?> context) {
    this.context = context;
    visit(behavior, "");
  }

  /** Tells, without allocating, whether a walk is sure to find no stash and no marked field. */
  static boolean findsNothingIn(Object behavior) {
    return glance(behavior, MOST_PARTS_AT_A_GLANCE) >= 0;
  }

  /** Returns how many more parts may be looked at, or less than 0 if it takes a real walk. */
  private static int glance(@Nullable Object part, int allowance) {
    if (part == null || allowance < 0) {
      return allowance;
    }
    Parts layout = Parts.of(part);
    if (layout.role() == Parts.Role.DATA) {
      return part instanceof StashBuffer ? -1 : allowance;
    }
    int left = layout.saved().isEmpty() ? allowance - 1 : -1;
    if (part instanceof Object[] array) {
      for (Object element : array) {
        left = glance(element, left);
      }
    }
    for (Field link : layout.links()) {
      left = glance(Parts.read(link, part), left);
    }
    return left;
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
        && !classic.self().equals(Adapter.toClassic(context.getSelf()))) {
      return false;
    }
    for (Field field : layout.fields()) {
      if (field.getType() == ActorContext.class) {
        Object its = Parts.read(field, candidate);
        if (its instanceof ActorContext<?> other && !other.getSelf().equals(context.getSelf())) {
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
}
