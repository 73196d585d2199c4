package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** How the instances of one class are written and read. The markers around them are not its job. */
interface Shape {

  /**
   * What is stored of one value.
   *
   * @param content what {@link #write} wrote
   * @param marked the object that holds the value's markers, or a missing node
   * @param with what {@link #createdWith} returned
   */
  record Stored(JsonNode content, JsonNode marked, @Nullable Object with) {}

  void write(Object value, GraphWriter out) throws IOException;

  Object read(Stored stored, GraphReader in) throws IOException;

  /** Whether {@link #write} writes names and values into an object that the caller has opened. */
  default boolean writesFields() {
    return false;
  }

  /** Whether all who hold {@code value} must hold one object again. */
  default boolean hasIdentity(Object value) {
    return true;
  }

  /** Whether this value must say its type even where its place implies it. */
  default boolean needsType(Object value) {
    return false;
  }

  /** What the reader needs before it can create the object. */
  default @Nullable Object createdWith(Object value) {
    return null;
  }

  /** Writes any markers of the shape's own, if it has asked for that by {@link #hasMarkers}. */
  default void writeMarkers(Object value, GraphWriter out) throws IOException {}

  default boolean hasMarkers() {
    return false;
  }

  /** The name of the static final field that holds {@code value}, or null. */
  default @Nullable String constantName(Object value, GraphWriter out) {
    return null;
  }
}
