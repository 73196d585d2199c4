package io.pekkocic.internal.codec;

import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.serialization.Serializer;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Finds actor references in a value whose serializer is not Jackson. Such a serializer can write
 * only their paths, and a path names one incarnation, which is dead after recovery.
 */
final class HiddenRefs {
  private static final Pattern REF_TYPE =
      Pattern.compile("\\borg\\.apache\\.pekko\\.actor\\.(typed\\.)?ActorRef\\b");

  private record Part(String field, @Nullable Object value) {}

  private final Pattern path;
  private final Serializer serializer;

  HiddenRefs(String systemName, Serializer serializer) {
    this.path = Pattern.compile("://" + Pattern.quote(systemName) + "[@/][!-~]{1,1000}?#-?\\d");
    this.serializer = serializer;
  }

  void refuseInFields(Object value) {
    String field = fieldWithRef(value);
    if (field != null) {
      throw refusal(field);
    }
  }

  /** Generated classes, such as protobuf's, hold the path as a string. */
  void refuseInBytes(Object value, byte[] bytes) {
    if (value instanceof String || value instanceof byte[] || value instanceof ByteString) {
      return; // Text stays text, whatever it says.
    }
    if (path.matcher(new String(bytes, StandardCharsets.ISO_8859_1)).find()) {
      throw refusal("");
    }
  }

  private UnstorableValue refusal(String field) {
    return new UnstorableValue(
        field,
        "%s writes an actor reference as a path, which would be dead after recovery"
            .formatted(serializer.getClass().getName()),
        "Bind the class to jackson-cbor or leave it with no binding, or keep the member's id in"
            + " place of the reference.");
  }

  /** A field declared to hold references counts while it is empty, since this check runs once. */
  private static @Nullable String fieldWithRef(Object root) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Part> parts = new ArrayDeque<>(List.of(new Part("", root)));
    while (!parts.isEmpty()) {
      Part part = parts.remove();
      Object value = part.value();
      if (value instanceof ActorRef || value instanceof org.apache.pekko.actor.ActorRef) {
        return part.field();
      }
      if (value == null || !seen.add(value)) {
        continue;
      }
      elementsOf(value).forEach(element -> parts.add(new Part(part.field(), element)));
      for (Field field : Fields.of(value.getClass())) {
        String name = "." + field.getName();
        if (REF_TYPE.matcher(field.getGenericType().getTypeName()).find()) {
          return name;
        }
        parts.add(new Part(name, Fields.read(field, value)));
      }
    }
    return null;
  }

  private static Collection<?> elementsOf(Object value) {
    if (value instanceof Map<?, ?> map) {
      return List.of(map.keySet(), map.values());
    }
    if (value instanceof Optional<?> optional) {
      return optional.stream().toList();
    }
    if (value instanceof Object[] array) {
      return Arrays.asList(array);
    }
    return value instanceof Collection<?> all ? all : List.of();
  }
}
