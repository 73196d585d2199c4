package io.pekkocic.tools.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import io.pekkocic.internal.codec.StoredJson;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A state or a message, shown without its class.
 *
 * @param value as JSON, in which an actor reference is its position in {@code refs}
 * @param base64 the bytes instead, if only their own serializer can read them
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record ValueView(
    int serializer,
    String manifest,
    @JsonRawValue @Nullable String value,
    @Nullable String base64,
    List<StoredRef> refs) {

  static ValueView of(StoredValue stored) {
    String json = StoredJson.toJson(stored.serializerId(), stored.bytes()).orElse(null);
    String base64 = json == null ? Base64.getEncoder().encodeToString(stored.bytes()) : null;
    return new ValueView(stored.serializerId(), stored.manifest(), json, base64, stored.refs());
  }
}
