package io.pekkocic.internal.codec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import io.pekkocic.internal.codec.cbor.TypedArrays;
import io.pekkocic.internal.codec.jackson.ReadLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** Shows stored bytes as JSON, with neither the user's classes nor an actor system. */
public final class StoredJson {

  // The ids of Pekko's serializers, from its reference.conf.
  private static final int BYTES = 4;
  private static final int LONG = 18;
  private static final int INT = 19;
  private static final int STRING = 20;
  private static final int BYTE_STRING = 21;
  private static final int JACKSON_JSON = 31;
  private static final int JACKSON_CBOR = 33;
  private static final int BOOLEAN = 35;

  private static final byte CBOR_OBJECT = (byte) 0xbf;

  private static final StreamWriteConstraints ANY_DEPTH =
      StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build();
  private static final JsonFactory JSON =
      ReadLimits.lift(new JsonFactory()).setStreamWriteConstraints(ANY_DEPTH);
  private static final JsonFactory CBOR =
      ReadLimits.lift(new CBORFactory()).setStreamWriteConstraints(ANY_DEPTH);

  private StoredJson() {}

  /**
   * Returns the value as one line of JSON, or nothing if only its own serializer can read it. An
   * actor reference shows as its position, and bytes as Base64.
   */
  public static Optional<String> toJson(int serializerId, byte[] bytes) {
    ByteBuffer number = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return switch (serializerId) {
      case GraphFormat.ID -> transcode(CBOR, TypedArrays.expand(bytes));
      case Formats.UNBOUND_ID, JACKSON_CBOR -> transcode(CBOR, bytes);
      case JACKSON_JSON -> transcode(JSON, bytes);
      case STRING -> text(new TextNode(new String(bytes, StandardCharsets.UTF_8)));
      case BYTES, BYTE_STRING -> text(new BinaryNode(bytes));
      case LONG -> bytes.length == Long.BYTES ? text(number.getLong()) : Optional.empty();
      case INT -> bytes.length == Integer.BYTES ? text(number.getInt()) : Optional.empty();
      case BOOLEAN -> bytes.length == 1 ? text(bytes[0] != 0) : Optional.empty();
      default -> guess(bytes);
    };
  }

  /**
   * Returns the bytes that {@link #toJson} shows as {@code json}, or nothing if this serializer's
   * bytes are not CBOR or JSON. Only decoding them tells whether they fit their class.
   */
  public static Optional<byte[]> fromJson(int serializerId, String json) throws IOException {
    if (serializerId == JACKSON_JSON) {
      return Optional.of(json.getBytes(StandardCharsets.UTF_8));
    }
    if (serializerId != GraphFormat.ID
        && serializerId != Formats.UNBOUND_ID
        && serializerId != JACKSON_CBOR) {
      return Optional.empty();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonParser in = JSON.createParser(json);
        JsonGenerator out = CBOR.createGenerator(bytes)) {
      while (in.nextToken() != null) {
        if (in.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && !in.getText().equals("-0.0")) {
          out.writeNumber(in.getDecimalValue()); // Its field decides how many digits count.
        } else {
          out.copyCurrentEvent(in);
        }
      }
    }
    return Optional.of(bytes.toByteArray());
  }

  /**
   * As {@link #fromJson(int, String)}, and for Pekko's serializers of primitives too. A Jackson
   * binding of the user's own is known by {@code like}, which it has written.
   */
  public static Optional<byte[]> fromJson(int serializerId, String json, byte[] like)
      throws IOException {
    ByteBuffer number = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    try (JsonParser in = JSON.createParser(json)) {
      JsonToken token = in.nextToken();
      boolean isText = token == JsonToken.VALUE_STRING;
      boolean isWhole = token == JsonToken.VALUE_NUMBER_INT;
      return Optional.ofNullable(
          switch (serializerId) {
            case GraphFormat.ID, Formats.UNBOUND_ID, JACKSON_CBOR, JACKSON_JSON ->
                fromJson(serializerId, json).orElse(null);
            case STRING -> isText ? in.getText().getBytes(StandardCharsets.UTF_8) : null;
            case BYTES, BYTE_STRING -> isText ? in.getBinaryValue() : null;
            case LONG -> isWhole ? number.putLong(in.getLongValue()).array() : null;
            case INT ->
                isWhole
                    ? Arrays.copyOf(number.putInt(in.getIntValue()).array(), Integer.BYTES)
                    : null;
            case BOOLEAN ->
                token.isBoolean() ? new byte[] {(byte) (in.getBooleanValue() ? 1 : 0)} : null;
            default ->
                guess(like).isEmpty()
                    ? null
                    : fromJson(like[0] == '{' ? JACKSON_JSON : JACKSON_CBOR, json).orElse(null);
          });
    }
  }

  private static Optional<String> text(Object json) {
    return Optional.of(json.toString());
  }

  /** A Jackson binding of the user's own has an id that only the user's config knows. */
  private static Optional<String> guess(byte[] bytes) {
    if (bytes.length > 0 && bytes[0] == '{') {
      return transcode(JSON, bytes);
    }
    return bytes.length > 0 && bytes[0] == CBOR_OBJECT ? transcode(CBOR, bytes) : Optional.empty();
  }

  private static Optional<String> transcode(JsonFactory from, byte[] bytes) {
    StringWriter json = new StringWriter();
    try (JsonParser in = from.createParser(bytes);
        JsonGenerator out = JSON.createGenerator(json)) {
      if (in.nextToken() == null) {
        return Optional.empty();
      }
      out.copyCurrentStructure(in);
      out.flush();
      return in.nextToken() == null ? text(json) : Optional.empty();
    } catch (IOException notThatFormat) {
      return Optional.empty();
    }
  }
}
