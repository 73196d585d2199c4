package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A collection, as an array of its elements in their order. */
final class CollectionShape extends ContainerShape<Collection<Object>> {

  CollectionShape(Containers.Kind<Collection<Object>> kind, Place place) {
    super(kind, place.parameter(Iterable.class, 0));
  }

  @Override
  Collection<?> keysOf(Object container) {
    return (Collection<?>) container;
  }

  @Override
  void writeContent(Object container, GraphWriter out) throws IOException {
    writeAll((Collection<?>) container, keys, out);
  }

  static void writeAll(Collection<?> all, Place place, GraphWriter out) throws IOException {
    out.cbor.startArray();
    int index = 0;
    for (Object element : all) {
      try {
        out.write(element, place);
      } catch (UnstorableValue e) {
        throw e.under("[" + index + "]");
      }
      index++;
    }
    out.cbor.end();
  }

  @Override
  List<JsonNode> keyNodes(JsonNode stored) {
    List<JsonNode> nodes = new ArrayList<>(stored.size());
    stored.forEach(nodes::add);
    return nodes;
  }

  @Override
  Content readContent(JsonNode stored, GraphReader in) {
    Scalars.require(stored.isArray(), stored, "a collection");
    List<@Nullable Object> elements = new ArrayList<>(stored.size());
    for (int i = 0; i < stored.size(); i++) {
      elements.add(readAt(stored, i, keys, in));
    }
    return new Content(elements, List.of());
  }

  static @Nullable Object readAt(JsonNode array, int index, Place place, GraphReader in) {
    try {
      return in.read(array.get(index), place);
    } catch (IOException | RuntimeException e) {
      throw UnstorableValue.of(e).under("[" + index + "]");
    }
  }

  @Override
  void fill(Collection<Object> container, Content content) {
    container.clear();
    container.addAll(content.keys());
  }
}
