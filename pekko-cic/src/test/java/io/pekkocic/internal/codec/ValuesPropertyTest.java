package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.pattern.StatusReply;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Any value comes back equal in content, kind, order and sharing, or is refused when it is saved.
 */
class ValuesPropertyTest {
  private static final int VALUES = Boolean.getBoolean("pekkocic.long") ? 1_000_000 : 5_000;
  private static final long SEED = Long.getLong("pekkocic.seed", 1);

  @RegisterExtension
  static final TestSystem test =
      new TestSystem(
          "pekko.serialization.jackson.migrations { \"%s\" = \"%s\" }"
              .formatted(Migrated.class.getName(), Copy.class.getName()));

  record Migrated(Object value) {}

  static final class Copy extends JacksonMigration {
    @Override
    public int currentVersion() {
      return 2;
    }

    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      return json.deepCopy();
    }
  }

  @Test
  void comesBackTheSameOrIsRefused() throws IOException {
    int refused = 0;
    for (long seed = SEED; seed < SEED + VALUES; seed++) {
      RandomValues values = new RandomValues(seed);
      Object value = values.value(4);
      try {
        refused += survives(value, values) ? 0 : 1;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("with -Dpekkocic.seed=" + seed + ": " + e, e);
      }
    }
    System.out.printf("Seeds from %d: %d values, %d refused%n", SEED, VALUES, refused);
    assertThat(refused).isBetween(1, VALUES / 20);
  }

  private static boolean survives(Object value, RandomValues source) throws IOException {
    Encoded encoded;
    try {
      encoded = test.codec.encodeStrictly(value);
    } catch (CheckpointException refusal) {
      if (source.explains(refusal)) {
        return false;
      }
      throw refusal;
    }
    new Likeness().require(value, test.reader.decode(encoded));

    Encoded old =
        test.codec.encodeStrictly(new Migrated(value)).withManifest(Migrated.class.getName());
    new Likeness().require(new Migrated(value), test.reader.decode(old));

    String json = StoredJson.toJson(old.serializerId(), old.bytes()).orElseThrow();
    byte[] edited = StoredJson.fromJson(old.serializerId(), json).orElseThrow();
    new Likeness()
        .require(
            new Migrated(value),
            test.reader.decode(
                new Encoded(old.serializerId(), old.manifest() + "#2", edited, old.refs())));
    return true;
  }

  /** Compares two graphs, with none of the code under test. */
  private static final class Likeness {
    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();

    void require(Object value, Object copy) {
      if (value == null || copy == null || value instanceof RandomValues.Stop) {
        check(value == copy, "identity", value, copy);
        return;
      }
      // The JDK picks among the classes of its immutable collections as it likes.
      boolean immutable = isImmutable(value);
      check(
          immutable ? isImmutable(copy) : value.getClass() == copy.getClass(),
          "class",
          value,
          copy);
      if (!immutable && hasIdentity(value)) {
        Object earlier = copies.put(value, copy);
        if (earlier != null) {
          check(earlier == copy, "sharing", value, copy);
          return;
        }
      }
      if (value instanceof Map<?, ?> map) {
        Map<?, ?> other = (Map<?, ?>) copy;
        requireElements(map.keySet(), other.keySet(), immutable);
        List<?> keys = new ArrayList<>(map.keySet());
        requireAll(
            new ArrayList<>(map.values()),
            immutable ? keys.stream().map(other::get).toList() : new ArrayList<>(other.values()));
      } else if (value instanceof Collection<?> all) {
        requireElements(all, (Collection<?>) copy, immutable && all instanceof Set);
      } else if (partsOf(value) == null) {
        check(
            value.equals(copy) || (hasIdentity(value) && value.toString().equals(copy.toString())),
            "value",
            value,
            copy);
      }
      if (partsOf(value) != null) {
        requireAll(partsOf(value), partsOf(copy));
      }
    }

    private void requireElements(Collection<?> all, Collection<?> copy, boolean anyOrder) {
      if (anyOrder) {
        check(all.size() == copy.size() && all.containsAll(copy), "elements", all, copy);
      } else {
        requireAll(new ArrayList<>(all), new ArrayList<>(copy));
      }
    }

    private void requireAll(List<?> all, List<?> copy) {
      check(all.size() == copy.size(), "size", all, copy);
      for (int i = 0; i < all.size(); i++) {
        require(all.get(i), copy.get(i));
      }
    }

    private static List<?> partsOf(Object value) {
      if (value.getClass().isArray()) {
        return IntStream.range(0, Array.getLength(value))
            .mapToObj(i -> Array.get(value, i))
            .toList();
      } else if (value instanceof SortedMap<?, ?> map) {
        return Collections.singletonList(map.comparator());
      } else if (value instanceof SortedSet<?> set) {
        return Collections.singletonList(set.comparator());
      } else if (value instanceof PriorityQueue<?> queue) {
        return Collections.singletonList(queue.comparator());
      } else if (value instanceof BlockingQueue<?> queue) {
        return List.of(queue.remainingCapacity());
      } else if (value instanceof Optional<?> box) {
        return box.stream().toList();
      } else if (value instanceof AtomicReference<?> box) {
        return Collections.singletonList(box.get());
      } else if (value instanceof StatusReply<?> reply) {
        return List.of(reply.getValue());
      } else if (value instanceof Map.Entry<?, ?> entry) {
        return List.of(entry.getKey(), entry.getValue());
      } else if (value instanceof RandomValues.Node node) {
        return Arrays.asList(
            node.held, node instanceof RandomValues.NamedNode named ? named.name : null);
      }
      return value instanceof Record
          ? Arrays.stream(value.getClass().getRecordComponents())
              .map(part -> read(part, value))
              .toList()
          : null;
    }

    private static Object read(RecordComponent part, Object record) {
      try {
        return part.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(part.toString(), e);
      }
    }

    private static boolean isImmutable(Object value) {
      return value.getClass().getName().startsWith("java.util.ImmutableCollections");
    }

    private static boolean hasIdentity(Object value) {
      return value.getClass().isArray()
          || Stream.of(
                  Collection.class,
                  Map.class,
                  RandomValues.Node.class,
                  AtomicReference.class,
                  AtomicLong.class,
                  StringBuilder.class,
                  Date.class)
              .anyMatch(type -> type.isInstance(value));
    }

    private static void check(boolean holds, String what, Object value, Object copy) {
      if (!holds) {
        throw new AssertionError(
            "%s differs between a %s and a %s"
                .formatted(
                    what,
                    value == null ? null : value.getClass(),
                    copy == null ? null : copy.getClass()));
      }
    }
  }
}
