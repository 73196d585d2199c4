package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.cbor.CborOutput;
import io.pekkocic.internal.codec.cbor.MigrationView;
import io.pekkocic.internal.codec.cbor.Trees;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.DataBinding;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * Writes values as CBOR that keeps their classes, kinds, order and sharing, or refuses them with an
 * {@link UnstorableValue}. Ordinary data looks as Jackson would write it. Thread-safe.
 */
public final class Graphs {

  /**
   * A written value.
   *
   * @param beyondJackson whether Jackson's data binding would have brought it back altered
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  public record Written(byte[] bytes, List<ActorRef<?>> refs, boolean beyondJackson) {}

  /**
   * Stored bytes, with what they need to be read.
   *
   * @param migration what to apply first, or null
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  public record Source(
      byte[] bytes, List<ActorRef<?>> refs, @Nullable UnaryOperator<JsonNode> migration) {}

  private record Holder(List<Field> fields, Properties properties) {}

  private interface Write {
    void to(GraphWriter out) throws IOException;
  }

  private interface Read<T> {
    T from(JsonNode tree, GraphReader in) throws IOException;
  }

  private final DataBinding binding;
  private final Shapes shapes;
  private final Map<Class<?>, Place> roots = new ConcurrentHashMap<>();
  private final Map<Class<?>, Holder> saved = new ConcurrentHashMap<>();

  /** Follows the annotations and modules that {@code binding} knows. */
  public Graphs(DataBinding binding, ClassLoader loader) {
    this.binding = binding;
    this.shapes = new Shapes(binding, loader);
  }

  /** The public type that a whole value of this class is written as, and must be read as. */
  public static Class<?> declaredTypeOf(Class<?> type) {
    Class<?> face = Shapes.faceOf(type);
    if (CodeShape.isCode(face)) {
      return Object.class;
    }
    if (!Fields.isJdk(face) && !Shapes.isBuiltIn(face)) {
      return face;
    }
    return Stream.of(
            List.class, Set.class, Collection.class, Map.class, Map.Entry.class, Comparator.class)
        .filter(known -> known.isAssignableFrom(face))
        .<Class<?>>map(known -> known)
        .findFirst()
        .orElse(face);
  }

  /** Whether UTF-8 can hold {@code text}, which it cannot if a surrogate stands alone. */
  public static boolean fitsUtf8(String text) {
    return CborOutput.isWellFormed(text);
  }

  public Written write(Object value, Class<?> declared) throws IOException {
    Place place = root(declared);
    return write(
        out -> out.write(value, place), (tree, in) -> Optional.ofNullable(in.read(tree, place)));
  }

  public Object read(Source source, Class<?> declared) throws IOException {
    return read(source, (tree, in) -> Optional.ofNullable(in.read(tree, root(declared))))
        .orElseThrow(() -> UnstorableValue.misfit("it reads back as null"));
  }

  /** Writes some fields of {@code holder} as an object of no class. */
  public Written writeFields(Object holder, List<Field> fields) throws IOException {
    Properties properties = propertiesOf(holder, fields);
    return write(
        out -> {
          out.cbor.startObject();
          properties.write(holder, out);
          out.cbor.end();
        },
        (tree, in) -> properties.read(tree, in::read));
  }

  /** Assigns the fields of a stored object to those of {@code holder}, all or none. */
  public void readFields(Source source, Object holder, List<Field> fields) throws IOException {
    Properties properties = propertiesOf(holder, fields);
    properties.assign(holder, read(source, (tree, in) -> properties.read(tree, in::read)));
  }

  /** As {@link #readFields}, for an object that Jackson's data binding wrote. */
  public void readBoundFields(
      JsonNode tree, List<ActorRef<?>> refs, Object holder, List<Field> fields) {
    Properties properties = propertiesOf(holder, fields);
    properties.assign(
        holder, properties.read(tree, (node, place) -> binding.read(node, place.type(), refs)));
  }

  /** Assigns a whole stored value to the only field of {@code holder}. */
  public void readOnlyField(Source source, Object holder, List<Field> fields) throws IOException {
    Properties properties = propertiesOf(holder, fields);
    try {
      Fields.write(
          fields.get(0),
          holder,
          read(source, (tree, in) -> Optional.ofNullable(in.read(tree, properties.place(0))))
              .orElse(null));
    } catch (UnstorableValue e) {
      throw e.under("." + fields.get(0).getName());
    }
  }

  private Written write(Write write, Read<?> proof) throws IOException {
    return DeepStack.run(
        () -> {
          SpareBuffer spare = new SpareBuffer();
          GraphWriter out = new GraphWriter(spare.take());
          write.to(out);
          GraphWriter again = out.secondPass();
          if (again != null) {
            out = again;
            write.to(out);
          }
          Written written = new Written(out.cbor.toBytes(), out.refs(), out.isBeyondJackson());
          spare.giveBack(out.cbor.buffer());
          if (out.isCyclic()) {
            requireReadable(written, proof);
          }
          return written;
        });
  }

  /** In a cycle, constructors and hash codes see unfinished objects, and only a trial tells how. */
  private void requireReadable(Written written, Read<?> proof) {
    try {
      read(new Source(written.bytes(), written.refs(), null), proof);
    } catch (IOException | RuntimeException e) {
      throw UnstorableValue.of(e)
          .advising(
              "Break the cycle, or let it pass only through plain classes and mutable"
                  + " collections.");
    }
  }

  private <T> T read(Source source, Read<T> read) throws IOException {
    return DeepStack.run(
        () -> {
          JsonNode tree = Trees.parse(source.bytes());
          if (source.migration() != null) {
            tree = MigrationView.migrate(tree, source.migration());
          }
          GraphReader in = new GraphReader(tree, source.refs(), shapes.loader());
          T value = read.from(tree, in);
          in.finish();
          return value;
        });
  }

  private Place root(Class<?> declared) {
    Place known = roots.get(declared);
    return known != null
        ? known
        : roots.computeIfAbsent(
            declared, type -> shapes.place(shapes.types().constructType(type), type));
  }

  @SuppressWarnings("ReferenceEquality")
  private Properties propertiesOf(Object holder, List<Field> fields) {
    Holder known = saved.get(holder.getClass());
    if (known == null || known.fields() != fields) {
      known =
          new Holder(
              fields,
              new Properties(shapes, shapes.types().constructType(holder.getClass()), fields));
      saved.put(holder.getClass(), known);
    }
    return known.properties();
  }
}
