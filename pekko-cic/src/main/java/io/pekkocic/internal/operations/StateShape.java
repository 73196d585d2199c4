package io.pekkocic.internal.operations;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.Set;

/** Finds slips in an edited state without its class, by comparing it with the stored one. */
final class StateShape {
  private static final Set<String> NUMBERS_AS_TEXT = Set.of("NaN", "Infinity", "-Infinity");

  private StateShape() {}

  /** Says how a state differs in more than its values, if it does. */
  static Optional<String> difference(JsonNode stored, JsonNode edited, String manifest) {
    if (edited.isNull()) {
      return Optional.of("is null");
    }
    // Deeper down, and in the JDK's classes, an object may be a map, whose keys are data.
    if (stored.isObject()
        && edited.isObject()
        && !manifest.startsWith("java.")
        && isPlain(stored)) {
      Optional<String> added = onlyIn(edited, stored);
      if (added.isPresent()) {
        return Optional.of("has a field '%s' that the stored state lacks".formatted(added.get()));
      }
      Optional<String> dropped = onlyIn(stored, edited);
      if (dropped.isPresent()) {
        return Optional.of("lacks the field '%s'".formatted(dropped.get()));
      }
    }
    return differentKind(stored, edited, "");
  }

  private static Optional<String> differentKind(JsonNode stored, JsonNode edited, String path) {
    // The field may well be a primitive.
    boolean emptied = edited.isNull() && (stored.isNumber() || stored.isBoolean());
    if (!emptied && (!isPlain(stored) || !isPlain(edited))) {
      return Optional.empty();
    }
    if (stored.getNodeType() != edited.getNodeType()
        || (stored.isIntegralNumber() && !edited.isIntegralNumber())) {
      return Optional.of(
          "has %s%s where the stored state has %s"
              .formatted(kindOf(edited), path.isEmpty() ? "" : " at " + path, kindOf(stored)));
    }
    for (String field : (Iterable<String>) edited::fieldNames) {
      Optional<String> found =
          differentKind(stored.path(field), edited.get(field), path + "/" + field);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** False of what may stand for a value of any kind. */
  private static boolean isPlain(JsonNode value) {
    for (String field : (Iterable<String>) value::fieldNames) {
      if (field.startsWith("@")) {
        return false;
      }
    }
    return !value.isNull()
        && !value.isMissingNode()
        && !(value.isTextual() && NUMBERS_AS_TEXT.contains(value.asText()));
  }

  private static Optional<String> onlyIn(JsonNode one, JsonNode other) {
    for (String field : (Iterable<String>) one::fieldNames) {
      if (!other.has(field)) {
        return Optional.of(field);
      }
    }
    return Optional.empty();
  }

  private static String kindOf(JsonNode value) {
    return switch (value.getNodeType()) {
      case OBJECT -> "an object";
      case ARRAY -> "an array";
      case NUMBER -> value.isIntegralNumber() ? "a whole number" : "a number with a fraction";
      case BOOLEAN -> "true or false";
      case NULL -> "null";
      default -> "text";
    };
  }
}
