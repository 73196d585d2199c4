package io.pekkocic.internal.codec.fidelity;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import io.pekkocic.CheckpointException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a value cannot be stored or restored: the field, the cause and the remedy. */
public final class UnstorableValue extends RuntimeException {
  public static final String MIGRATE =
      "Put the class back as it was, or add a JacksonMigration for it under"
          + " pekko.serialization.jackson.migrations.";
  public static final String PLAIN_DATA =
      "Use records of plain data, or bind a serializer to the class under"
          + " pekko.actor.serialization-bindings.";

  private static final int LONGEST_PATH = 12;

  private final Deque<String> steps = new ArrayDeque<>();
  private boolean cut;
  private final @Nullable String remedy;

  /** {@code field} is a path such as {@code .orders[0].price}, or empty for the whole value. */
  public UnstorableValue(String field, String cause, @Nullable String remedy) {
    super(cause);
    this.remedy = remedy;
    if (!field.isEmpty()) {
      steps.add(field);
    }
  }

  /** Stored data that does not fit the class as it is now. */
  public static UnstorableValue misfit(String cause) {
    return new UnstorableValue("", cause, null);
  }

  /** Puts a step in front of the path, while the failure travels up to the whole value. */
  public UnstorableValue under(String step) {
    steps.addFirst(step);
    if (steps.size() > LONGEST_PATH) {
      steps.removeLast();
      cut = true;
    }
    return this;
  }

  /** Returns the same failure, with other advice. */
  public UnstorableValue advising(String other) {
    UnstorableValue advised = new UnstorableValue(field(), String.valueOf(getMessage()), other);
    advised.initCause(this);
    return advised;
  }

  private String field() {
    return String.join("", steps) + (cut ? "..." : "");
  }

  public static UnstorableValue exception() {
    return new UnstorableValue(
        "",
        "an exception cannot be rebuilt",
        "Keep its text, as in StatusReply.error(e.getMessage()).");
  }

  public static CheckpointException cannotStore(Class<?> type, Exception failure) {
    return of(failure).report("Cannot store " + type.getTypeName(), PLAIN_DATA, failure);
  }

  public static CheckpointException cannotRestore(String what, Exception failure) {
    return of(failure).report("Cannot restore " + what, MIGRATE, failure);
  }

  private CheckpointException report(String what, String usualRemedy, Exception failure) {
    String field = field();
    String where = field.isEmpty() ? "" : ", field '" + field.replaceFirst("^\\.", "") + "'";
    String advice = remedy == null ? usualRemedy : remedy;
    return new CheckpointException(what + where + ": " + getMessage() + ". " + advice, failure);
  }

  public static UnstorableValue of(Exception failure) {
    if (failure instanceof UnstorableValue known) {
      return known;
    }
    String field = failure instanceof JsonMappingException e ? pathOf(e.getPath()) : "";
    if (failure.getCause() instanceof UnstorableValue inner) {
      return new UnstorableValue(field, String.valueOf(inner.getMessage()), inner.remedy);
    }
    String cause =
        failure instanceof JsonProcessingException e ? e.getOriginalMessage() : failure.toString();
    UnstorableValue explained = new UnstorableValue(field, String.valueOf(cause), null);
    explained.initCause(failure);
    return explained;
  }

  private static String pathOf(List<JsonMappingException.Reference> steps) {
    StringBuilder path = new StringBuilder();
    for (var step : steps.subList(0, Math.min(steps.size(), LONGEST_PATH))) {
      path.append(
          step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName());
    }
    return steps.size() > LONGEST_PATH ? path + "..." : path.toString();
  }
}
