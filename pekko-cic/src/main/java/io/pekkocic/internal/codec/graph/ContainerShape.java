package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What collections and maps have in common: they are created, filled, and perhaps sealed. A
 * collection's elements are its keys.
 */
abstract class ContainerShape<C> implements Shape {
  final Containers.Kind<C> kind;
  final Place keys;

  ContainerShape(Containers.Kind<C> kind, Place keys) {
    this.kind = kind;
    this.keys = keys;
  }

  static @Nullable ContainerShape<?> of(Class<?> type, Place place) {
    var collection = Containers.collectionKind(type);
    if (collection != null) {
      return new CollectionShape(collection, place);
    }
    var map = Containers.mapKind(type);
    return map == null ? null : new MapShape(map, place);
  }

  /** The keys of a stored container, and the values of a map. */
  record Content(List<@Nullable Object> keys, List<@Nullable Object> values) {}

  abstract Collection<?> keysOf(Object container);

  abstract void writeContent(Object container, GraphWriter out) throws IOException;

  abstract List<JsonNode> keyNodes(JsonNode stored);

  abstract Content readContent(JsonNode stored, GraphReader in);

  /** Empties the container, and adds the content. */
  abstract void fill(C container, Content content);

  @Override
  public boolean hasIdentity(Object value) {
    return kind.seal() == null || !keysOf(value).isEmpty();
  }

  @Override
  public @Nullable Object createdWith(Object value) {
    return kind.with().apply(value);
  }

  @Override
  public void writeMarkers(Object value, GraphWriter out) {
    if (out.isShared(value) && !keys.holdsOnlyLeaves() && Containers.isHashTable(value)) {
      out.cbor.text(Markers.BUCKETS);
      out.cbor.integer(Containers.buckets(new ArrayList<>(keysOf(value))));
    }
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    int before = out.objectsMet();
    writeContent(value, out);
    if (kind.keys() == Containers.Keys.IDENTICAL) {
      requireIdentities(value);
    } else if (kind.keys() != Containers.Keys.NONE
        && out.objectsMet() > before
        && !keys.holdsOnlyLeaves()) {
      requireKeysInPlace(value);
    }
  }

  private void requireIdentities(Object value) {
    for (Object key : keysOf(value)) {
      if (key != null
          && !(key instanceof Enum)
          && !keys.fit(key.getClass()).shape().hasIdentity(key)) {
        throw new UnstorableValue(
            "",
            "a " + key.getClass().getName() + " does not keep its identity as a key",
            "Use a HashMap.");
      }
    }
  }

  /** A key that has changed since it was added would land elsewhere, or on top of another. */
  private void requireKeysInPlace(Object value) {
    Collection<?> present = keysOf(value);
    List<@Nullable Object> all = new ArrayList<>(present);
    if (all.stream().allMatch(key -> key == null || Scalars.isImmutable(key.getClass()))) {
      return;
    }
    C trial = kind.create().apply(createdWith(value), List.of());
    fill(trial, new Content(all, all));
    Collection<?> rebuilt = keysOf(trial);
    boolean same =
        kind.keys() == Containers.Keys.HASHED
            ? rebuilt.size() == all.size() && present.containsAll(all)
            : new ArrayList<>(rebuilt).equals(all);
    if (!same) {
      throw new UnstorableValue(
          "",
          "one of its keys has changed since it was added",
          "Remove an element before you change what it is hashed or sorted by, and then add it again.");
    }
  }

  @Override
  public Object read(Stored stored, GraphReader in) {
    var seal = kind.seal();
    // One that its content leads back to must exist first. Any other can be made to fit its keys.
    boolean early =
        seal == null
            && stored.marked().has(Markers.SHARED)
            && GraphReader.mayShare(stored.content());
    C container = early ? in.created(stored, createEarly(stored, in)) : null;
    Content content = readContent(stored.content(), in);
    boolean unfinished = hasUnfinishedKeys(stored.content(), in);
    if (container == null) {
      container = kind.create().apply(stored.with(), unfinished ? List.of() : content.keys());
    }
    if (seal == null) {
      return fill(container, content, unfinished, in);
    }
    fillWhole(container, content);
    Object sealed = seal.apply(container, stored.with());
    if (unfinished) {
      in.atEnd(() -> requireFindable(sealed, content));
    }
    return sealed;
  }

  private C createEarly(Stored stored, GraphReader in) {
    JsonNode buckets = stored.marked().get(Markers.BUCKETS);
    return buckets == null
        ? kind.create().apply(stored.with(), unsharedKeys(stored.content(), in))
        : Containers.withBuckets(kind.create().apply(stored.with(), List.of()), buckets.asInt());
  }

  /** The keys, if they can be read ahead with no effect on anything else. */
  private List<?> unsharedKeys(JsonNode stored, GraphReader in) {
    List<JsonNode> nodes = keyNodes(stored);
    List<@Nullable Object> all = new ArrayList<>();
    try {
      if (nodes.stream().noneMatch(GraphReader::mayShare)) {
        for (JsonNode node : nodes) {
          all.add(in.read(node, keys));
        }
      }
    } catch (IOException e) {
      throw UnstorableValue.of(e).under("[]");
    }
    return all;
  }

  /** Whether keys may lead back to objects that still lack fields, and so cannot be hashed yet. */
  boolean hasUnfinishedKeys(JsonNode stored, GraphReader in) {
    return kind.keys() != Containers.Keys.NONE
        && in.hasUnfinishedObjects()
        && keyNodes(stored).stream().anyMatch(GraphReader::mayShare);
  }

  /** Fills the container now, and again at the end if its keys are unfinished. */
  C fill(C container, Content content, boolean unfinished, GraphReader in) {
    if (!unfinished) {
      fillWhole(container, content);
      return container;
    }
    in.atEnd(() -> fillWhole(container, content));
    try {
      fill(container, content); // For a constructor that looks inside before the end.
    } catch (RuntimeException keyNeedsItsFields) {
      fill(container, new Content(List.of(), List.of()));
    }
    return container;
  }

  private void fillWhole(C container, Content content) {
    fill(container, content);
    int size = keysOf(container).size();
    if (size != content.keys().size()) {
      throw UnstorableValue.misfit(content.keys().size() + " stored elements would become " + size);
    }
  }

  private void requireFindable(Object sealed, Content content) {
    if (!keysOf(sealed).containsAll(content.keys())) {
      throw UnstorableValue.misfit("an immutable set or map has keys that lead back to it");
    }
  }
}
