package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.Manifests.Target;
import io.pekkocic.internal.codec.fidelity.Comparison;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.DataBinding;
import io.pekkocic.internal.codec.jackson.Trace;
import io.pekkocic.internal.codec.jackson.Trace.Sighting;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes what Pekko's Jackson serializer would, uncompressed, with a private and stricter mapper.
 * Pekko's serializer is not used itself because it shares its mapper with remoting, and because
 * opening its allow-list to classes with no binding would open it to remote peers too.
 *
 * <p>It reads a value back only when that holds a class where the class has not been before, and
 * then compares content alone. So only {@link LenientWriter} writes with it.
 */
record JacksonFormat(int id, DataBinding binding, Manifests manifests, Set<Sighting> proven)
    implements Format {

  @Override
  public Encoded write(Object value) throws IOException {
    Class<?> type = value.getClass();
    refuseUntyped(type);
    Trace trace = new Trace();
    byte[] bytes = binding.write(value, trace);
    Encoded encoded = new Encoded(id, manifests.of(type), bytes, List.copyOf(trace.refs()));
    Sighting whole = new Sighting(manifests, type);
    if (!proven.contains(whole) || !trace.unproven().isEmpty()) {
      DeepStack.run(() -> requireSame(Comparison.ofContent(binding::fieldsToKeep), value, encoded));
      proven.addAll(trace.unproven());
      proven.add(whole);
    }
    return encoded;
  }

  /** Throws unless {@code encoded} brings back a value that behaves as {@code value} does. */
  void requireSameBehavior(Object value, Encoded encoded) throws IOException {
    DeepStack.run(() -> requireSame(Comparison.ofBehavior(binding::fieldsToKeep), value, encoded));
  }

  private Encoded requireSame(Comparison comparison, Object value, Encoded encoded)
      throws IOException {
    comparison.requireSame(value, read(encoded));
    return encoded;
  }

  private void refuseUntyped(Class<?> type) {
    boolean container =
        type == Object[].class
            || Collection.class.isAssignableFrom(type)
            || Map.class.isAssignableFrom(type);
    boolean code =
        type.isHidden() || (type.isAnonymousClass() && !Enum.class.isAssignableFrom(type));
    if (code
        || (container && Fields.isJdk(type))
        || (id == Formats.UNBOUND_ID && Throwable.class.isAssignableFrom(type))) {
      throw UnstorableValue.misfit("Jackson cannot tell from its class how to read it");
    }
  }

  @Override
  public Object read(Encoded encoded) throws IOException {
    Target target = manifests.targetOf(encoded.manifest());
    Class<?> type = manifests.classOf(target);
    if (type.getName().endsWith("$")) {
      return scalaObject(type);
    }
    JavaType readAs = binding.mapper().constructType(type);
    return DeepStack.run(
        () -> {
          Object value =
              target.migration() == null
                  ? binding.read(encoded.bytes(), readAs, encoded.refs())
                  : binding.read(treeOf(encoded, target.migration()), readAs, encoded.refs());
          if (value == null) {
            throw UnstorableValue.misfit("it reads back as null");
          }
          return value;
        });
  }

  JsonNode treeOf(Encoded encoded, @Nullable UnaryOperator<JsonNode> migration) throws IOException {
    JsonNode tree = binding.mapper().readTree(encoded.bytes());
    return migration == null ? tree : migration.apply(tree);
  }

  private static Object scalaObject(Class<?> type) throws IOException {
    try {
      return type.getField("MODULE$").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IOException(type.getName() + " is not a Scala object", e);
    }
  }
}
