package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a value that holds no others.
 *
 * @param toKey its text as the key of a map, if it has one
 */
record Scalar<T>(
    Class<T> type,
    boolean mutable,
    Writer<T> writer,
    Reader<T> reader,
    @Nullable BiFunction<T, GraphWriter, String> toKey,
    Function<String, JsonNode> fromKey)
    implements Shape {

  interface Writer<T> {
    void write(T value, GraphWriter out) throws IOException;
  }

  interface Reader<T> {
    T read(JsonNode node, GraphReader in) throws IOException;
  }

  static <T> Scalar<T> of(Class<T> type, Writer<T> writer, Reader<T> reader) {
    return new Scalar<>(type, false, writer, reader, null, TextNode::new);
  }

  /** A value that is stored as its text. */
  static <T> Scalar<T> text(Class<T> type, Function<T, String> print, Function<String, T> parse) {
    return of(
            type,
            (value, out) -> Scalars.writeText(print.apply(value), out),
            (node, in) -> parse.apply(Scalars.readText(node)))
        .asKey((value, out) -> print.apply(value), TextNode::new);
  }

  Scalar<T> asKey(BiFunction<T, GraphWriter, String> print, Function<String, JsonNode> parse) {
    return new Scalar<>(type, mutable, writer, reader, print, parse);
  }

  Scalar<T> asMutable() {
    return new Scalar<>(type, true, writer, reader, null, fromKey);
  }

  String keyOf(Object value, GraphWriter out) {
    return Objects.requireNonNull(toKey).apply(type.cast(value), out);
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    writer.write(type.cast(value), out);
  }

  @Override
  public Object read(Stored stored, GraphReader in) throws IOException {
    return reader.read(stored.content(), in);
  }

  @Override
  public boolean hasIdentity(Object value) {
    return mutable;
  }
}
