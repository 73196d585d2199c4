package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.Comparison;
import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** One read of one value, from its tree. */
final class GraphReader {
  private static final Object UNDER_CONSTRUCTION = new Object();
  private static final JsonNode UNMARKED =
      com.fasterxml.jackson.databind.node.MissingNode.getInstance();

  final List<ActorRef<?>> refs;

  private final JsonNode root;
  final ClassLoader loader;
  private final Map<Integer, Object> shared = new HashMap<>();
  private final Set<Integer> open = new HashSet<>();
  private final List<Runnable> atEnd = new ArrayList<>();
  private @Nullable Map<Integer, JsonNode> definitions;
  private boolean cyclic;
  private int depth;

  GraphReader(JsonNode root, List<ActorRef<?>> refs, ClassLoader loader) {
    this.root = root;
    this.refs = refs;
    this.loader = loader;
  }

  @Nullable Object read(JsonNode node, Place place) throws IOException {
    DeepStack.reached(++depth);
    Object value = readAny(node, place);
    depth--;
    return value;
  }

  private @Nullable Object readAny(JsonNode node, Place place) throws IOException {
    if (node.isObject()) {
      return readObject(node, place);
    }
    if (node.isNull() && !place.isOptional()) {
      if (place.type().isPrimitive()) {
        throw UnstorableValue.misfit(
            "null is stored, which a " + place.type().getRawClass() + " cannot hold");
      }
      return null;
    }
    if (node.isArray()
        && place.names().usesPairs()
        && node.size() == 2
        && node.get(0).isTextual()) {
      return readUnmarked(node.get(1), place.named(node.get(0).asText(), node.get(1)));
    }
    return readUnmarked(node, place.unnamed(node));
  }

  private Object readUnmarked(JsonNode content, Place.Fit fit) throws IOException {
    return fit.shape().read(new Shape.Stored(content, UNMARKED, null), this);
  }

  private @Nullable Object readObject(JsonNode node, Place place) throws IOException {
    JsonNode wrapped = node.get(Markers.VALUE);
    String type = node.path(wrapped == null ? place.names().key() : Markers.TYPE).textValue();
    if (wrapped != null && Markers.NULL.equals(type)) {
      return readAny(wrapped, wrapped.isNull() ? place.untyped() : place);
    }
    if (place.isOptional() && !Composites.OPTIONAL.equals(type)) {
      return readUnmarked(node, place.fit(Optional.class)); // Any markers are its content's.
    }
    if (node.has(Markers.SAME)) {
      return same(node.get(Markers.SAME).asInt(), place);
    }
    if (wrapped == null && place.isJacksons()) {
      return readUnmarked(node, place.unnamed(node));
    }
    JsonNode number = node.get(Markers.SHARED);
    if (number == null) {
      return readMarked(node, type, place);
    }
    if (shared.containsKey(number.asInt())) {
      return same(number.asInt(), place);
    }
    shared.put(number.asInt(), UNDER_CONSTRUCTION);
    open.add(number.asInt());
    Object value = readMarked(node, type, place);
    open.remove(number.asInt());
    shared.put(number.asInt(), value);
    return value;
  }

  private Object readMarked(JsonNode node, @Nullable String type, Place place) throws IOException {
    JsonNode content = node.has(Markers.VALUE) ? node.get(Markers.VALUE) : node;
    String constant = node.path(Markers.CONSTANT).textValue();
    if (constant != null && content.isNull()) {
      return CodeShape.find(constant, place, loader);
    }
    Place.Fit fit = type == null ? place.unnamed(content) : place.named(type, content);
    Object with = node.has(Markers.WITH) ? read(node.get(Markers.WITH), place.untyped()) : null;
    Object value = fit.shape().read(new Shape.Stored(content, node, with), this);
    Object original = constant == null ? null : Constants.find(constant, fit.type(), loader);
    // A constant that has other content now, in a new JVM or a new version, is not what was stored.
    return original != null && Comparison.ofContent(Fields::of).isSame(original, value)
        ? original
        : value;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object same(int number, Place place) throws IOException {
    Object value = shared.get(number);
    if (value == null) {
      return read(definitionOf(number), place); // Its first holder was dropped, or comes later.
    }
    if (value == UNDER_CONSTRUCTION) {
      throw new UnstorableValue(
          "",
          "it leads back to a record or an immutable object that holds it, which cannot be built before its content",
          null);
    }
    if (!place.accepts(value.getClass())) {
      throw UnstorableValue.misfit(
          "it shares a "
              + value.getClass().getTypeName()
              + " with another field, and cannot hold one");
    }
    cyclic |= open.contains(number);
    return value;
  }

  private JsonNode definitionOf(int number) {
    if (definitions == null) {
      definitions = new HashMap<>();
      for (Deque<JsonNode> nodes = new ArrayDeque<>(List.of(root)); !nodes.isEmpty(); ) {
        JsonNode node = nodes.remove();
        if (node.has(Markers.SHARED) && !node.has(Markers.SAME)) {
          definitions.putIfAbsent(node.get(Markers.SHARED).asInt(), node);
        }
        node.forEach(nodes::add);
      }
    }
    JsonNode definition = definitions.get(number);
    if (definition == null) {
      throw UnstorableValue.misfit("no object is stored under the number " + number);
    }
    return definition;
  }

  /** Whether {@code node} may hold an object that something else holds too. */
  static boolean mayShare(JsonNode node) {
    // Looking through all of each link would take quadratic time on a long chain.
    int budget = 1000;
    for (Deque<JsonNode> nodes = new ArrayDeque<>(List.of(node)); !nodes.isEmpty(); ) {
      JsonNode next = nodes.remove();
      if (next.has(Markers.SAME) || next.has(Markers.SHARED) || --budget == 0) {
        return true;
      }
      for (JsonNode child : next) {
        if (child.isContainerNode()) {
          nodes.add(child);
        }
      }
    }
    return false;
  }

  /** Makes an object known before its content is read, which may lead back to it. */
  <T> T created(Shape.Stored stored, T value) {
    JsonNode number = stored.marked().get(Markers.SHARED);
    if (number != null) {
      shared.put(number.asInt(), value);
    }
    return value;
  }

  /** Whether objects that have been read may still lack fields, and so cannot be hashed yet. */
  boolean hasUnfinishedObjects() {
    return cyclic && !open.isEmpty();
  }

  void atEnd(Runnable step) {
    atEnd.add(step);
  }

  void finish() {
    atEnd.forEach(Runnable::run);
  }
}
