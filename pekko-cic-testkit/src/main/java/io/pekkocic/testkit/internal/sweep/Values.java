package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.Member;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.testkit.internal.sweep.Value.Form;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Path;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.pattern.StatusReply;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Copies objects into {@link Value}s. Of loggers, contexts and the like it keeps only the kind. */
final class Values {
  private static final int DEEPEST = 64;
  private static final int MOST_PARTS = 100_000;
  private static final List<Class<?>> PRINTABLE =
      List.of(
          Number.class,
          Boolean.class,
          Character.class,
          AtomicBoolean.class,
          TemporalAccessor.class,
          TemporalAmount.class,
          UUID.class,
          URI.class,
          Path.class,
          BitSet.class,
          Date.class,
          Locale.class,
          Currency.class,
          ByteString.class);
  private static final List<String> MACHINERY =
      List.of(
          "org.apache.pekko.",
          "scala.",
          "org.slf4j.",
          "ch.qos.",
          "org.apache.logging.",
          "io.micrometer.",
          "org.mockito.",
          "com.fasterxml.",
          "com.typesafe.",
          "io.pekkocic.internal.");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
              .flatMap(level -> Stream.of(level.getDeclaredFields()))
              .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
              .toList();
        }
      };

  private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
  private int parts;

  private Values() {}

  static Value of(String place, @Nullable Object object) {
    return new Values().copy(place, object);
  }

  static Value ofField(Field field, Object owner) {
    return of(placeOf(field), read(field, owner));
  }

  /** Copies what a member is about to take from its mailbox, without Pekko's wrappers or ours. */
  static Value ofMessage(Object sent) {
    Object message = AskReply.unwrap(PekkoInternals.unwrap(sent));
    if (message instanceof Terminated terminated) {
      return Value.leaf("", "the end of " + nameOf(terminated.actor().path()));
    }
    return Delivery.isCarrier(message) ? ofTimer(Delivery.of(message).content()) : of("", message);
  }

  static Value ofTimer(@Nullable Object content) {
    return content == null ? Value.leaf("", "the end of an ask or a future") : of("", content);
  }

  static List<Field> fieldsOf(Class<?> type) {
    return FIELDS.get(type);
  }

  /** Returns the fields that the application's own classes declare. */
  static Stream<Field> ownFieldsOf(Object object) {
    return fieldsOf(object.getClass()).stream()
        .filter(field -> !field.isSynthetic() && !isMachinery(field.getDeclaringClass()));
  }

  static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  static String placeOf(Field field) {
    return nameOf(field.getDeclaringClass()) + "." + field.getName();
  }

  static String nameOf(Class<?> type) {
    String simple = type.getSimpleName();
    return simple.isEmpty() || type.isHidden()
        ? "code in " + type.getNestHost().getSimpleName()
        : simple.replaceFirst("\\$$", "");
  }

  private static String nameOf(ActorPath path) {
    String name = path.toStringWithoutAddress();
    return name.startsWith("/user/") ? Cast.withoutMadeUpNames(name) : "a reference";
  }

  static boolean isMachinery(Class<?> type) {
    boolean open = type.getModule().isOpen(type.getPackageName(), Values.class.getModule());
    return !open || type == Member.class || MACHINERY.stream().anyMatch(type.getName()::startsWith);
  }

  private Value copy(String place, @Nullable Object object) {
    String text = object == null ? "null" : textOf(object);
    if (object == null || text != null) {
      return Value.leaf(place, Objects.requireNonNull(text));
    }
    if (++parts > MOST_PARTS || enclosing.size() > DEEPEST || !enclosing.add(object)) {
      return Value.leaf(place, "...");
    }
    try {
      return copyParts(place, object);
    } finally {
      enclosing.remove(object);
    }
  }

  private static @Nullable String textOf(Object object) {
    if (object instanceof CharSequence) {
      return "\"" + object + "\"";
    } else if (object instanceof Enum<?> constant) {
      return constant.name();
    } else if (object instanceof ActorRef<?> ref) {
      return nameOf(ref.path());
    } else if (object instanceof org.apache.pekko.actor.ActorRef ref) {
      return nameOf(ref.path());
    } else if (object instanceof Throwable failure) {
      return nameOf(failure.getClass()) + "(" + failure.getMessage() + ")";
    }
    return PRINTABLE.stream().anyMatch(type -> type.isInstance(object)) ? object.toString() : null;
  }

  private Value copyParts(String place, Object object) {
    if (object instanceof Map<?, ?> map) {
      return all(place, "", Form.UNORDERED, map.entrySet().stream());
    } else if (object instanceof Map.Entry<?, ?> entry) {
      return all(place, "", Form.ENTRY, Stream.of(entry.getKey(), entry.getValue()));
    } else if (object instanceof Collection<?> all) {
      boolean ordered = all instanceof List || all instanceof Deque;
      return all(place, "", ordered ? Form.SEQUENCE : Form.UNORDERED, all.stream());
    } else if (object.getClass().isArray()) {
      IntStream indexes = IntStream.range(0, Array.getLength(object));
      return all(place, "", Form.SEQUENCE, indexes.mapToObj(i -> Array.get(object, i)));
    } else if (object instanceof Optional<?> optional) {
      return all(
          place,
          optional.isEmpty() ? "Optional.empty" : "Optional",
          Form.OBJECT,
          optional.stream());
    } else if (object instanceof AtomicReference<?> reference) {
      return copy(place, reference.get());
    } else if (object instanceof Pair<?, ?> pair) {
      return all(place, "Pair", Form.OBJECT, Stream.of(pair.first(), pair.second()));
    } else if (object instanceof StatusReply<?> reply) {
      Object content = reply.isSuccess() ? reply.getValue() : reply.getError();
      return all(place, "StatusReply", Form.OBJECT, Stream.of(content));
    }
    List<Value> fields =
        object instanceof Behavior || object.getClass().isHidden()
            ? List.of()
            : ownFieldsOf(object)
                .map(field -> copy(placeOf(field), read(field, object)).named(field.getName()))
                .toList();
    return new Value(place, "", nameOf(object.getClass()), Form.OBJECT, fields);
  }

  private Value all(String place, String label, Form form, Stream<?> elements) {
    Stream<Value> copies = elements.map(element -> copy(place, element));
    if (form == Form.UNORDERED) {
      copies =
          copies
              .map(copy -> Map.entry(copy.text(Set.of()), copy))
              .sorted(Map.Entry.comparingByKey())
              .map(Map.Entry::getValue);
    }
    return new Value(place, "", label, form, copies.toList());
  }
}
