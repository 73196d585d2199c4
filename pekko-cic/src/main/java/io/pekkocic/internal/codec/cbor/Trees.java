package io.pekkocic.internal.codec.cbor;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import io.pekkocic.internal.codec.jackson.ReadLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** Goes between CBOR and Jackson's trees, at any size and depth. */
public final class Trees {
  private static final JsonFactory CBOR = ReadLimits.lift(new CBORFactory());
  private static final ObjectReader READER =
      new ObjectMapper(CBOR)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false)
          .readerFor(JsonNode.class);

  public interface Content {
    void writeTo(JsonGenerator cbor) throws IOException;
  }

  private Trees() {}

  public static JsonNode parse(byte[] cbor) throws IOException {
    return READER.readValue(TypedArrays.expand(cbor));
  }

  public static byte[] cborOf(Content content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator cbor = CBOR.createGenerator(bytes)) {
      content.writeTo(cbor);
    }
    return bytes.toByteArray();
  }
}
