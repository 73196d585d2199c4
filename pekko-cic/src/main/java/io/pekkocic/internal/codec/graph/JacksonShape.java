package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.cbor.Trees;
import io.pekkocic.internal.codec.fidelity.Comparison;
import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Traits;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.DataBinding;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * A class that only Jackson knows how to write. Nothing tells what its annotations or serializers
 * lose, so each value is read back and compared.
 */
final class JacksonShape implements Shape {
  private final DataBinding binding;
  private final JavaType readAs;
  private final ConstantFinder constants;
  private final String remedy;

  /** {@code reason} is what makes the class Jackson's, or null if its fields cannot be read. */
  JacksonShape(DataBinding binding, Class<?> type, Place place, @Nullable String reason) {
    this.binding = binding;
    Class<?> declared = place.type().getRawClass();
    boolean byDeclaration =
        Modifier.isAbstract(declared.getModifiers())
            && (place.isJacksons()
                || declared == java.nio.file.Path.class
                || declared == java.nio.charset.Charset.class);
    readAs = byDeclaration ? place.type() : place.narrowedTo(type).type();
    constants = new ConstantFinder(type, Constants.around(type));
    remedy =
        reason == null
            ? "Keep the plain data that it can be rebuilt from, or mark the field as transient."
            : "Jackson writes %s because of %s. Do without that, so that it is stored field by field, or make Jackson read back all that it holds."
                .formatted(type.getName(), reason);
  }

  boolean isReadAs(JavaType declared) {
    return readAs.equals(declared);
  }

  @Override
  public boolean hasIdentity(Object value) {
    return Traits.hasIdentity(value);
  }

  @Override
  public @Nullable String constantName(Object value, GraphWriter out) {
    return value instanceof Enum ? null : constants.nameOf(value, out.holders());
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void write(Object value, GraphWriter out) {
    Comparison comparison = Comparison.ofBehavior(binding::fieldsToKeep);
    byte[] cbor;
    JsonNode tree;
    try {
      cbor = Trees.cborOf(generator -> binding.write(value, readAs, generator, out.trace()));
      tree = Trees.parse(cbor);
      comparison.requireSame(value, read(tree, out.trace().refs()));
    } catch (IOException | RuntimeException e) {
      throw UnstorableValue.of(e).advising(remedy);
    }
    for (Object inside : comparison.objectsWithIdentity()) {
      if (inside != value) {
        out.meetInsideJacksons(inside);
      }
    }
    // What could be taken for a null or for markers goes under a key of its own.
    boolean ambiguous = tree.isNull() || Markers.ON_ANY_VALUE.stream().anyMatch(tree::has);
    if (ambiguous) {
      out.cbor.startObject();
      out.cbor.text(Markers.VERBATIM);
    }
    out.cbor.raw(cbor);
    if (ambiguous) {
      out.cbor.end();
    }
  }

  @Override
  public Object read(Stored stored, GraphReader in) throws IOException {
    JsonNode content = stored.content();
    return read(content.has(Markers.VERBATIM) ? content.get(Markers.VERBATIM) : content, in.refs);
  }

  private Object read(JsonNode tree, List<ActorRef<?>> refs) throws IOException {
    Object value = binding.read(tree, readAs, refs);
    if (value == null) {
      throw UnstorableValue.misfit("it reads back as null");
    }
    return value;
  }

  static UnstorableValue splits(Object value) {
    return new UnstorableValue(
        "",
        "a %s is held in two places, and one is inside a class that Jackson writes"
            .formatted(value.getClass().getTypeName()),
        "Give each place an object of its own, or take the Jackson annotations off that class.");
  }
}
