package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.serialization.DisabledJavaSerializer;
import org.apache.pekko.serialization.JavaSerializer;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.Serializer;
import org.apache.pekko.serialization.jackson.JacksonSerializer;
import scala.jdk.javaapi.CollectionConverters;

/**
 * All that this package reads of Pekko's internals. The public {@code serializerFor} will not do:
 * for an enum or any other Serializable class it logs that Java serialization is in use.
 */
final class PekkoBindings {

  record Binding(Class<?> type, Serializer serializer) {}

  record JacksonBinding(String name, ObjectMapper mapper) {}

  private PekkoBindings() {}

  /** The bindings to anything but Java serialization, subtypes before their supertypes. */
  static List<Binding> of(Serialization serialization) {
    return CollectionConverters.asJava(serialization.bindings()).stream()
        .map(pair -> new Binding(pair._1(), pair._2()))
        .filter(binding -> !isJava(binding.serializer()))
        .toList();
  }

  static boolean isJava(Serializer serializer) {
    return serializer instanceof JavaSerializer || serializer instanceof DisabledJavaSerializer;
  }

  static Optional<JacksonBinding> asJackson(Serializer serializer) {
    return serializer instanceof JacksonSerializer jackson
        ? Optional.of(new JacksonBinding(jackson.bindingName(), jackson.objectMapper()))
        : Optional.empty();
  }
}
