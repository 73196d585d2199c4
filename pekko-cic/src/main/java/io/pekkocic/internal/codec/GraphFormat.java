package io.pekkocic.internal.codec;

import io.pekkocic.internal.codec.Manifests.Target;
import io.pekkocic.internal.codec.graph.Graphs;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Stores a value field by field, with the modules and migrations of one Jackson binding. */
final class GraphFormat implements Format {

  /** The serializer id: "CIG" in ASCII. Part of the stored format. */
  static final int ID = 0x434947;

  /** The manifest of an actor's saved fields, in place of its class. */
  static final String FIELDS = "pekko-cic:fields";

  /**
   * Starts the manifest of a class that is bound to Jackson. The binding's id and a colon follow.
   */
  static final String BOUND = "pekko-cic:binding:";

  private record Root(Class<?> declared, String manifest) {}

  private final Graphs graphs;
  private final JacksonFormat jackson;
  private final Manifests manifests;
  private final String prefix;
  private final Map<Class<?>, Root> roots = new ConcurrentHashMap<>();
  private final Map<Class<?>, String> fieldManifests = new ConcurrentHashMap<>();

  GraphFormat(JacksonFormat jackson, ClassLoader loader) {
    this.jackson = jackson;
    this.graphs = new Graphs(jackson.binding(), loader);
    this.manifests = jackson.manifests();
    this.prefix = jackson.id() == Formats.UNBOUND_ID ? "" : BOUND + jackson.id() + ":";
  }

  /** The id of the Jackson binding whose settings {@code encoded} was written with. */
  static int bindingOf(Encoded encoded) {
    String manifest = encoded.manifest();
    return manifest.startsWith(BOUND)
        ? Integer.parseInt(manifest, BOUND.length(), manifest.indexOf(':', BOUND.length()), 10)
        : Formats.UNBOUND_ID;
  }

  /** The same binding, as Jackson itself writes it. */
  JacksonFormat jackson() {
    return jackson;
  }

  Graphs graphs() {
    return graphs;
  }

  boolean isBound() {
    return !prefix.isEmpty();
  }

  @Override
  public Encoded write(Object value) throws IOException {
    Root root = rootOf(value.getClass());
    return encoded(root.manifest(), graphs.write(value, root.declared()));
  }

  /** As {@link #write}, but returns null if Jackson itself would bring the value back as well. */
  @Nullable Encoded writeIfBeyondJackson(Object value) throws IOException {
    Root root = rootOf(value.getClass());
    Graphs.Written written = graphs.write(value, root.declared());
    return written.beyondJackson() ? encoded(root.manifest(), written) : null;
  }

  Encoded writeFields(Object holder, List<Field> fields) throws IOException {
    String manifest = fieldManifests.get(holder.getClass());
    if (manifest == null) {
      manifest = FIELDS + manifests.versionOf(holder.getClass().getName());
      fieldManifests.put(holder.getClass(), manifest);
    }
    return encoded(manifest, graphs.writeFields(holder, fields));
  }

  @Override
  public Object read(Encoded encoded) throws IOException {
    Target target = targetOf(encoded);
    return graphs.read(
        new Graphs.Source(encoded.bytes(), encoded.refs(), target.migration()),
        manifests.classOf(target));
  }

  Target targetOf(Encoded encoded) {
    return manifests.targetOf(encoded.manifest().substring(prefix.length()));
  }

  private static Encoded encoded(String manifest, Graphs.Written written) {
    return new Encoded(ID, manifest, written.bytes(), written.refs());
  }

  private Root rootOf(Class<?> type) {
    Root root = roots.get(type);
    if (root == null) {
      Class<?> declared = Graphs.declaredTypeOf(type);
      root =
          new Root(declared, prefix + declared.getName() + manifests.versionOf(declared.getName()));
      roots.put(type, root);
    }
    return root;
  }
}
