package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ClassicActorContextProvider;
import org.apache.pekko.actor.ClassicActorSystemProvider;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that a message keeps alive, by looking at a bounded number of its objects. It
 * runs none of the user's code, and changes nothing.
 */
final class HeapSizes {
  private static final int MOST_OBJECTS = 256;
  private static final int ELEMENTS_SAMPLED = 4;
  private static final long LETTER = 32;
  private static final long HEADER = 16;
  private static final long ENTRY = 24;
  private static final long WORTH_REMEMBERING = 16 * 1_024;

  // These live on whether or not a message refers to them.
  private static final List<Class<?>> LONG_LIVED =
      List.of(
          ActorRef.class,
          RecipientRef.class,
          Actor.class,
          Behavior.class,
          ClassicActorContextProvider.class,
          ClassicActorSystemProvider.class,
          Enum.class,
          Class.class,
          ClassLoader.class,
          Thread.class,
          GroupServices.class,
          MemberRecord.class,
          Endpoint.class,
          Interval.class,
          Letter.class);

  /** An object's own bytes, and its fields that lead to others. */
  private record Layout(long bytes, List<Field> references) {}

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return layoutOf(type);
        }
      };

  // Large objects that have been counted, by identity: a broadcast takes its heap only once.
  private final int[] counted = new int[256];

  long of(Object message) {
    try {
      return message instanceof Envelope envelope
          ? LETTER + ENTRY + new Walk().sizeOf(envelope.message())
          : LETTER + new Walk().sizeOf(message);
    } catch (RuntimeException changedMeanwhile) {
      return LETTER;
    }
  }

  private static Layout layoutOf(Class<?> type) {
    if (LONG_LIVED.stream().anyMatch(kind -> kind.isAssignableFrom(type))) {
      return new Layout(0, List.of());
    }
    long bytes = HEADER;
    List<Field> references = new ArrayList<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          bytes += widthOf(field.getType());
          if (!field.getType().isPrimitive() && field.trySetAccessible()) {
            references.add(field);
          }
        }
      }
    }
    return new Layout(bytes, List.copyOf(references));
  }

  private static int widthOf(Class<?> type) {
    if (type == byte.class || type == boolean.class) {
      return 1;
    } else if (type == char.class || type == short.class) {
      return 2;
    }
    return type == long.class || type == double.class ? 8 : 4;
  }

  private final class Walk {
    private int left = MOST_OBJECTS;

    long sizeOf(@Nullable Object value) {
      if (value == null || left <= 0) {
        return 0;
      }
      left--;
      long bytes = measure(value);
      return bytes < WORTH_REMEMBERING || isNew(value) ? bytes : 0;
    }

    private boolean isNew(Object large) {
      int identity = System.identityHashCode(large);
      int slot = identity & (counted.length - 1);
      boolean isNew = counted[slot] != identity;
      counted[slot] = identity;
      return isNew;
    }

    private long measure(Object value) {
      Class<?> type = value.getClass();
      if (value instanceof Object[] array) {
        return HEADER + 4L * array.length + scaled(Arrays.asList(array), array.length);
      } else if (type.isArray()) {
        return HEADER + (long) Array.getLength(value) * widthOf(type.getComponentType());
      } else if (type.getClassLoader() == null) {
        return 2 * HEADER + contentOfJdk(value);
      } else if (value instanceof ByteString bytes) {
        return 2 * HEADER + bytes.length();
      }
      Layout layout = LAYOUTS.get(type);
      long bytes = layout.bytes();
      for (int i = 0; i < layout.references().size(); i++) {
        bytes += sizeOf(read(layout.references().get(i), value));
      }
      return bytes;
    }

    /** The JDK's fields cannot be read, so its containers are asked. */
    private long contentOfJdk(Object value) {
      if (value instanceof CharSequence text) {
        return text.length();
      } else if (value instanceof Collection<?> all) {
        return ENTRY * all.size() + scaled(all, all.size());
      } else if (value instanceof Map<?, ?> map) {
        return 2 * ENTRY * map.size()
            + scaled(map.keySet(), map.size())
            + scaled(map.values(), map.size());
      } else if (value instanceof ByteBuffer buffer) {
        return buffer.capacity();
      }
      return value instanceof Optional<?> optional ? sizeOf(optional.orElse(null)) : 0;
    }

    /** Measures the first elements, and takes the others to be like them. */
    private long scaled(Iterable<?> elements, int count) {
      long bytes = 0;
      int seen = 0;
      for (Iterator<?> each = elements.iterator(); seen < ELEMENTS_SAMPLED && each.hasNext(); ) {
        bytes += sizeOf(each.next());
        seen++;
      }
      return seen == 0 ? 0 : bytes * count / seen;
    }
  }

  private static @Nullable Object read(Field field, Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
