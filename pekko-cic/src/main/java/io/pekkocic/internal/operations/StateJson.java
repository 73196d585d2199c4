package io.pekkocic.internal.operations;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.filter.FilteringParserDelegate;
import com.fasterxml.jackson.core.filter.JsonPointerBasedFilter;
import com.fasterxml.jackson.core.filter.TokenFilter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.StoredJson;
import io.pekkocic.internal.codec.jackson.ReadLimits;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A state as an operator has edited it. The JSON is all that {@code cic inspect --json} printed,
 * the member or the {@code state} within that, or the state's {@code value} alone.
 */
final class StateJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(ReadLimits.lift(new JsonFactory()))
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final String RESHAPED = "reshaped";
  private static final Set<String> KEYS =
      Set.of("serializer", "manifest", "value", "base64", "refs", RESHAPED);

  private final String id;
  private final String json;

  StateJson(String id, String json) {
    this.id = id;
    this.json = json;
  }

  /** Returns the state to store. What the JSON does not say is as in the old one. */
  StoredValue replacing(StoredValue old) {
    try {
      JsonNode root = MAPPER.readTree(json);
      if (root.isMissingNode()) {
        throw refusal("is empty. Start from what cic inspect --member ID --json prints");
      }
      Optional<String> path = pathOfState(root);
      return path.isPresent()
          ? read(root.at(path.get()), path.get(), old)
          : encode(json, old, old.serializerId(), old.manifest(), old.refs(), false);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw refusal(
          "is not valid JSON%s: %s"
              .formatted(
                  at == null
                      ? ""
                      : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr()),
                  e.getOriginalMessage()
                      .replaceAll(
                          "(?s)\\s*(\\(start marker|\\(for |\\(bound as|: enable |\\n).*", "")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Finds the object with the keys {@code serializer} and {@code value}, if there is one. */
  private Optional<String> pathOfState(JsonNode root) {
    if (root.has("group") && root.has("lines") && root.has("members")) {
      for (int i = 0; i < root.get("members").size(); i++) {
        if (root.get("members").path(i).path("id").asText().equals(id)) {
          return Optional.of("/members/" + i + "/contents/state");
        }
      }
      throw refusal(
          "shows other members only. Start from what cic inspect --member ID --json prints");
    }
    if (root.has("id") && root.has("stateBytes") && root.has("stashed")) {
      return Optional.of("/contents/state");
    }
    if (root.has("state") && root.has("stash") && root.has("children") && root.has("messages")) {
      return Optional.of("/state");
    }
    boolean described = root.has("serializer") || root.has("manifest") || root.has(RESHAPED);
    return described && (root.has("value") || root.has("base64"))
        ? Optional.of("")
        : Optional.empty();
  }

  private StoredValue read(JsonNode state, String path, StoredValue old) throws IOException {
    if (state.has("value") == state.has("base64")) {
      throw refusal(
          "must have either a value or base64. Start from what cic inspect --member ID --json prints");
    }
    for (String key : (Iterable<String>) state::fieldNames) {
      if (!KEYS.contains(key)) {
        throw refusal("has the unknown key '%s' beside its value. Remove it".formatted(key));
      }
    }
    int serializer =
        part(state, "serializer", JsonNode::isInt, "a whole number").asInt(old.serializerId());
    String manifest = part(state, "manifest", JsonNode::isTextual, "text").asText(old.manifest());
    List<StoredRef> refs =
        state.has("refs") ? refs(part(state, "refs", JsonNode::isArray, "an array")) : old.refs();
    if (state.has("value")) {
      return encode(
          textAt(path + "/value"),
          old,
          serializer,
          manifest,
          refs,
          state.path(RESHAPED).asBoolean());
    }
    try {
      String base64 = part(state, "base64", JsonNode::isTextual, "text").asText();
      return new StoredValue(serializer, manifest, Base64.getDecoder().decode(base64), refs);
    } catch (IllegalArgumentException e) {
      throw refusal("is not valid Base64: " + e.getMessage());
    }
  }

  private StoredValue encode(
      String value,
      StoredValue old,
      int serializer,
      String manifest,
      List<StoredRef> refs,
      boolean reshaped)
      throws IOException {
    Optional<String> before = StoredJson.toJson(old.serializerId(), old.bytes());
    if (!reshaped
        && before.isPresent()
        && serializer == old.serializerId()
        && manifest.equals(old.manifest())) {
      Optional<String> difference =
          StateShape.difference(MAPPER.readTree(before.get()), MAPPER.readTree(value), manifest);
      if (difference.isPresent()) {
        throw refusal(
            "%s. Mend that; or if it is meant, put \"%s\": true beside \"value\""
                .formatted(difference.get(), RESHAPED));
      }
    }
    byte[] bytes =
        StoredJson.fromJson(serializer, value, old.bytes())
            .orElseThrow(
                () ->
                    refusal(
                        "is not a value that serializer %d takes as JSON. Give it in the form that cic inspect prints"
                            .formatted(serializer)));
    return new StoredValue(serializer, manifest, bytes, refs);
  }

  private List<StoredRef> refs(JsonNode array) {
    List<StoredRef> refs = new ArrayList<>();
    for (JsonNode ref : array) {
      Optional<StoredRef.Kind> kind =
          Arrays.stream(StoredRef.Kind.values())
              .filter(it -> it.name().equals(ref.path("kind").asText()))
              .findAny();
      if (kind.isEmpty() || !ref.path("target").isTextual()) {
        throw refusal(
            "has the reference %s. Give each a target, and a kind among %s"
                .formatted(ref, List.of(StoredRef.Kind.values())));
      }
      refs.add(new StoredRef(kind.get(), ref.get("target").asText()));
    }
    return refs;
  }

  private JsonNode part(JsonNode state, String key, Predicate<JsonNode> fits, String kind) {
    JsonNode part = state.path(key);
    if (!part.isMissingNode() && !fits.test(part)) {
      throw refusal("must have %s as its '%s'".formatted(kind, key));
    }
    return part;
  }

  /** Cuts a value out of the text, since a tree would change how its numbers are written. */
  private String textAt(String path) throws IOException {
    try (JsonParser in =
        new FilteringParserDelegate(
            MAPPER.createParser(json),
            new JsonPointerBasedFilter(path),
            TokenFilter.Inclusion.ONLY_INCLUDE_ALL,
            false)) {
      in.nextToken();
      int start = (int) in.currentTokenLocation().getCharOffset();
      in.skipChildren().finishToken();
      return json.substring(start, (int) in.currentLocation().getCharOffset());
    }
  }

  private CheckpointException refusal(String fault) {
    return new CheckpointException("The new state of member '%s' %s.".formatted(id, fault));
  }
}
