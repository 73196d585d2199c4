package io.pekkocic.internal.codec.cbor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.FloatNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Shows a stored tree to a migration as Jackson would have written it, and puts the markers back on
 * the nodes that the migration has kept, wherever it has moved them.
 */
public final class MigrationView {
  private final IdentityHashMap<JsonNode, List<ObjectNode>> wrappers = new IdentityHashMap<>();
  private final Map<Integer, JsonNode> finished = new HashMap<>();

  private MigrationView() {}

  public static JsonNode migrate(JsonNode stored, UnaryOperator<JsonNode> migration) {
    MigrationView view = new MigrationView();
    return view.mark(migration.apply(view.unmark(stored)));
  }

  private JsonNode unmark(JsonNode node) {
    JsonNode original =
        node.has(Markers.SAME) ? finished.get(node.get(Markers.SAME).asInt()) : null;
    if (original != null) {
      return unmark(original); // Each holder shows a copy, and the reader takes the first.
    }
    if (node.has(Markers.SHARED)) {
      finished.remove(node.get(Markers.SHARED).asInt()); // What leads back to it stays a reference.
    }
    JsonNode plain = node.has(Markers.VALUE) ? unwrap((ObjectNode) node) : copy(node, this::unmark);
    if (node.has(Markers.SHARED)) {
      finished.put(node.get(Markers.SHARED).asInt(), node);
    }
    return plain;
  }

  private JsonNode unwrap(ObjectNode wrapper) {
    JsonNode stored = wrapper.get(Markers.VALUE);
    JsonNode content = stored.isContainerNode() ? unmark(stored) : distinct(stored);
    List<ObjectNode> all = new ArrayList<>(wrappers.getOrDefault(content, List.of()));
    all.add(wrapper);
    wrappers.put(content, all);
    return content;
  }

  private JsonNode mark(JsonNode node) {
    JsonNode marked = copy(node, this::mark);
    for (ObjectNode wrapper : wrappers.getOrDefault(node, List.of())) {
      marked = wrapper.objectNode().<ObjectNode>setAll(wrapper).set(Markers.VALUE, marked);
    }
    return marked;
  }

  private JsonNode copy(JsonNode node, UnaryOperator<JsonNode> child) {
    if (node.isObject()) {
      ObjectNode copy = new ViewObject();
      for (Map.Entry<String, JsonNode> each : node.properties()) {
        copy.set(each.getKey(), child.apply(each.getValue()));
      }
      return copy;
    }
    if (node.isArray()) {
      ArrayNode copy = new ViewArray();
      for (JsonNode each : node) {
        copy.add(child.apply(each));
      }
      return copy;
    }
    return node;
  }

  private <T extends JsonNode> T deepCopyOf(JsonNode node, Class<T> type) {
    JsonNode copy = copy(node, JsonNode::deepCopy);
    wrappers.put(copy, wrappers.getOrDefault(node, List.of()));
    return type.cast(copy);
  }

  /** Markers belong to one use of a value, and Jackson has a single node for each common one. */
  private static JsonNode distinct(JsonNode node) {
    if (node.isNumber()) {
      return switch (node.numberType()) {
        case INT -> new IntNode(node.intValue());
        case LONG -> new LongNode(node.longValue());
        case BIG_INTEGER -> new BigIntegerNode(node.bigIntegerValue());
        case FLOAT -> new FloatNode(node.floatValue());
        case DOUBLE -> new DoubleNode(node.doubleValue());
        case BIG_DECIMAL -> new DecimalNode(node.decimalValue());
      };
    }
    if (node.isBoolean()) {
      return new BooleanNode(node.booleanValue()) {};
    }
    if (node instanceof BinaryNode binary) {
      return new BinaryNode(binary.binaryValue());
    }
    return node.isNull() ? new NullNode() {} : new TextNode(node.asText());
  }

  @SuppressWarnings("unchecked") // Inherited from Jackson's own override of deepCopy.
  private final class ViewObject extends ObjectNode {
    ViewObject() {
      super(JsonNodeFactory.instance);
    }

    @Override
    public ObjectNode deepCopy() {
      return deepCopyOf(this, ObjectNode.class);
    }
  }

  @SuppressWarnings("unchecked") // Inherited from Jackson's own override of deepCopy.
  private final class ViewArray extends ArrayNode {
    ViewArray() {
      super(JsonNodeFactory.instance);
    }

    @Override
    public ArrayNode deepCopy() {
      return deepCopyOf(this, ArrayNode.class);
    }
  }
}
