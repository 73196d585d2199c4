package io.pekkocic.internal.actor.pending;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.NamedFunction;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** A message adapter that a handler registered, and that no start would register again. */
final class LateAdapter extends Pending {
  static final String KIND = "adapter";

  // What each captured value is.
  private static final long STORED = 0;
  private static final long NULL = 1;
  private static final long THE_ACTOR = 2;

  private record Key(String messageClass) {}

  private final String messageClass;
  private @Nullable Object given;
  private String name = "";
  private List<Long> captures = List.of();
  private List<Object> values = List.of();

  LateAdapter(String messageClass, @Nullable Object function) {
    this.messageClass = messageClass;
    this.given = function;
  }

  static LateAdapter load(SavedContext.Item item, List<Object> values) {
    LateAdapter adapter = new LateAdapter((String) values.get(0), null);
    adapter.name = item.name();
    adapter.captures = item.numbers().subList(1, item.numbers().size());
    adapter.values = values.subList(1, values.size());
    return adapter;
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    NamedFunction function = NamedFunction.of(Objects.requireNonNull(given));
    if (function == null) {
      throw refusal("could not be found again after a recompile");
    }
    List<Long> kinds = new ArrayList<>();
    List<Object> kept = new ArrayList<>();
    for (Object captured : function.captured()) {
      if (captured == null || captured == owner.anatomy().get().actor()) {
        kinds.add(captured == null ? NULL : THE_ACTOR);
      } else if (isImmutable(captured)) {
        kinds.add(STORED);
        kept.add(captured);
      } else {
        throw refusal("captures a " + captured.getClass().getName() + ", which may change");
      }
    }
    name = function.name();
    captures = kinds;
    values = kept;
    given = null;
    List<SavedValue> saved =
        Stream.concat(Stream.of(messageClass), kept.stream()).map(owner::save).toList();
    return item(KIND, name, saved, kinds.stream().mapToLong(Long::longValue).toArray());
  }

  private static boolean isImmutable(Object value) {
    if (value instanceof ActorRef || value instanceof Enum || value instanceof String) {
      return true;
    }
    Class<?> type = value.getClass();
    if (type.getName().startsWith("java.")) {
      return value instanceof Comparable
          && !(value instanceof CharSequence || value instanceof java.util.Date);
    }
    return !type.isArray()
        && Stream.of(type.getDeclaredFields())
            .allMatch(field -> (field.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) != 0);
  }

  private CheckpointException refusal(String why) {
    return new CheckpointException(
        "A handler registers a message adapter for %s, whose function %s. Register the adapter while the actor starts, with context.messageAdapter(%s.class, ...), and keep its reference. To tell requests apart, use context.ask."
            .formatted(messageClass, why, messageClass.replaceAll(".*[.$]", "")));
  }

  @Override
  Object key() {
    return new Key(messageClass);
  }

  /** Tells whether the code that was stored is still there. */
  boolean canBeFound(Owner owner) {
    return given != null || NamedFunction.find(name, owner.classLoader()) != null;
  }

  CheckpointException notFound() {
    return refusal("(" + name + ") is no longer there, or is one of several");
  }

  String messageClass() {
    return messageClass;
  }

  @Override
  void arm(Owner owner) {
    if (given != null) {
      return; // The handler's own call registers it.
    }
    Executable code = Objects.requireNonNull(NamedFunction.find(name, owner.classLoader()));
    Iterator<Object> stored = values.iterator();
    List<@Nullable Object> captured = new ArrayList<>();
    for (long kind : captures) {
      captured.add(
          kind == STORED ? stored.next() : kind == NULL ? null : owner.anatomy().get().actor());
    }
    try {
      Class<?> type = Class.forName(messageClass, false, owner.classLoader());
      owner.context().messageAdapter(type, new NamedFunction(code, captured)::apply);
    } catch (ClassNotFoundException e) {
      throw notFound();
    }
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    return Outcome.NOT_YET;
  }

  @Override
  boolean outlast(Owner owner) {
    return true;
  }
}
