package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.pekkocic.internal.codec.cbor.CborOutput;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A map: an object if each key has a text that its place reads back, or else an array of pairs.
 * Errors do not name keys, which may be private.
 */
final class MapShape extends ContainerShape<Map<Object, Object>> {
  private final Place values;

  MapShape(Containers.Kind<Map<Object, Object>> kind, Place place) {
    super(kind, place.parameter(Map.class, 0));
    values = place.parameter(Map.class, 1);
  }

  @Override
  Collection<?> keysOf(Object container) {
    return ((Map<?, ?>) container).keySet();
  }

  @Override
  void writeContent(Object container, GraphWriter out) throws IOException {
    Map<?, ?> map = (Map<?, ?>) container;
    try {
      if (haveTexts(map.keySet())) {
        out.cbor.startObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          Object key = entry.getKey();
          out.cbor.text(
              key instanceof String text
                  ? text
                  : ((Scalar<?>) keys.fit(key.getClass()).shape()).keyOf(key, out));
          out.write(entry.getValue(), values);
        }
      } else {
        out.noteBeyondJackson();
        out.cbor.startArray();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          out.cbor.startArray(2);
          out.write(entry.getKey(), keys);
          out.write(entry.getValue(), values);
        }
      }
      out.cbor.end();
    } catch (UnstorableValue e) {
      throw e.under("[]");
    }
  }

  private boolean haveTexts(Set<?> all) {
    boolean declared = keys.holdsOnlyLeaves();
    for (Object key : all) {
      if (key == null) {
        return false;
      }
      Place.Fit fit = keys.fit(key.getClass());
      boolean hasText =
          (key instanceof String || key instanceof Character)
              ? isOrdinaryName(key.toString()) && (declared || key instanceof String)
              : declared && fit.shape() instanceof Scalar<?> scalar && scalar.toKey() != null;
      if (!hasText || !fit.implied()) {
        return false;
      }
    }
    return true;
  }

  private static boolean isOrdinaryName(String text) {
    return !Markers.isMarker(text) && CborOutput.isWellFormed(text);
  }

  @Override
  Content readContent(JsonNode stored, GraphReader in) {
    Scalars.require(stored.isContainerNode(), stored, "a map");
    Content content = new Content(new ArrayList<>(stored.size()), new ArrayList<>(stored.size()));
    try {
      for (Map.Entry<String, JsonNode> entry : stored.properties()) {
        content.keys().add(in.read(keyNode(entry.getKey()), keys));
        content.values().add(in.read(entry.getValue(), values));
      }
      for (int i = 0; stored.isArray() && i < stored.size(); i++) {
        JsonNode pair = stored.get(i);
        Scalars.require(pair.isArray() && pair.size() == 2, pair, "a key with its value");
        content.keys().add(in.read(pair.get(0), keys));
        content.values().add(in.read(pair.get(1), values));
      }
    } catch (IOException | RuntimeException e) {
      throw UnstorableValue.of(e).under("[]");
    }
    return content;
  }

  private JsonNode keyNode(String text) {
    if (Markers.isMarker(text)) {
      throw UnstorableValue.misfit("an object is stored, which is not a map");
    }
    JsonNode node = new TextNode(text);
    return keys.unnamed(node).shape() instanceof Scalar<?> scalar
        ? scalar.fromKey().apply(text)
        : node;
  }

  @Override
  List<JsonNode> keyNodes(JsonNode stored) {
    List<JsonNode> nodes = new ArrayList<>(stored.size());
    if (stored.isArray()) {
      stored.forEach(pair -> nodes.add(pair.path(0)));
    } else {
      stored.fieldNames().forEachRemaining(text -> nodes.add(keyNode(text)));
    }
    return nodes;
  }

  @Override
  void fill(Map<Object, Object> container, Content content) {
    container.clear();
    for (int i = 0; i < content.keys().size(); i++) {
      container.put(content.keys().get(i), content.values().get(i));
    }
  }
}
