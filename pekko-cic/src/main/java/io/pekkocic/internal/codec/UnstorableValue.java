package io.pekkocic.internal.codec;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import io.pekkocic.CheckpointException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a value cannot be stored or restored: the field, the cause and the remedy. */
final class UnstorableValue extends RuntimeException {
  static final String MIGRATE =
      "Put the class back as it was, or add a JacksonMigration for it under"
          + " pekko.serialization.jackson.migrations.";
  static final String PLAIN_DATA =
      "Use records of plain data, or bind a serializer to the class under"
          + " pekko.actor.serialization-bindings.";

  private static final int LONGEST_PATH = 12;

  private final String field;
  private final @Nullable String remedy;

  /** {@code field} is a path such as {@code .orders[0].price}, or empty for the whole value. */
  UnstorableValue(String field, String cause, @Nullable String remedy) {
    super(cause);
    this.field = field;
    this.remedy = remedy;
  }

  static UnstorableValue exception() {
    return new UnstorableValue(
        "",
        "an exception cannot be rebuilt",
        "Keep its text, as in StatusReply.error(e.getMessage()).");
  }

  static CheckpointException cannotStore(Class<?> type, Exception failure) {
    return of(failure)
        .report("Cannot store " + type.getTypeName(), remedyForClass(failure), failure);
  }

  static CheckpointException cannotRestore(String what, Exception failure) {
    return of(failure).report("Cannot restore " + what, MIGRATE, failure);
  }

  private CheckpointException report(String what, String usualRemedy, Exception failure) {
    String where = field.isEmpty() ? "" : ", field '" + field.replaceFirst("^\\.", "") + "'";
    String advice = remedy == null ? usualRemedy : remedy;
    return new CheckpointException(what + where + ": " + getMessage() + ". " + advice, failure);
  }

  private static UnstorableValue of(Exception failure) {
    if (failure instanceof UnstorableValue misfit) {
      return misfit;
    }
    String field = failure instanceof JsonMappingException e ? pathOf(e.getPath()) : "";
    if (failure.getCause() instanceof UnstorableValue inner) {
      return new UnstorableValue(field, String.valueOf(inner.getMessage()), inner.remedy);
    }
    String cause =
        failure instanceof JsonProcessingException e ? e.getOriginalMessage() : failure.toString();
    return new UnstorableValue(field, String.valueOf(cause), null);
  }

  private static String pathOf(List<JsonMappingException.Reference> steps) {
    StringBuilder path = new StringBuilder();
    for (var step : steps.subList(0, Math.min(steps.size(), LONGEST_PATH))) {
      path.append(
          step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName());
    }
    return steps.size() > LONGEST_PATH ? path + "..." : path.toString();
  }

  /** Jackson tells these cases apart only in its text. */
  private static String remedyForClass(Exception failure) {
    String text = String.valueOf(failure.getMessage());
    if (text.contains("abstract types")) {
      return "Declare the field with a concrete class or a sealed interface, or annotate its type"
          + " with @JsonTypeInfo and @JsonSubTypes. A function cannot be stored: keep its data.";
    }
    if (text.contains("Key deserializer")) {
      return "Use strings, numbers, enums or actor references as keys, or give the key's class a"
          + " @JsonValue string and a @JsonCreator that takes it.";
    }
    if (text.contains("Cannot construct instance")) {
      return "Make it a record, or a static class with a constructor that has no parameters or"
          + " the annotation @JsonCreator.";
    }
    if (text.contains("nesting depth") || text.contains("Infinite recursion")) {
      return "Break the cycle or flatten the structure, or use @JsonIdentityInfo.";
    }
    return PLAIN_DATA;
  }
}
