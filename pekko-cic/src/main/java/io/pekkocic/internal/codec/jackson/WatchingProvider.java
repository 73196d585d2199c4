package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.CacheProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;
import com.fasterxml.jackson.databind.ser.SerializerFactory;
import com.fasterxml.jackson.databind.ser.std.StringSerializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import io.pekkocic.internal.codec.jackson.Trace.Sighting;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices when a write meets a class in a field from which that class has never been read back.
 * Jackson fits each serializer to its field through this provider, which puts a watcher around it.
 * Once the class is proven, the watcher costs one comparison.
 */
final class WatchingProvider extends DefaultSerializerProvider {
  private static final Object TOP = "the value itself";

  private final Set<Sighting> proven;

  /** The type is part of the place, since a generic class has one field and many types. */
  private record Place(@Nullable AnnotatedMember field, JavaType type) {}

  WatchingProvider(Set<Sighting> proven) {
    this.proven = proven;
  }

  private WatchingProvider(
      WatchingProvider blueprint, SerializationConfig config, SerializerFactory factory) {
    super(blueprint, config, factory);
    this.proven = blueprint.proven;
  }

  @Override
  public DefaultSerializerProvider createInstance(
      SerializationConfig config, SerializerFactory factory) {
    return new WatchingProvider(this, config, factory);
  }

  @Override
  public DefaultSerializerProvider withCaches(CacheProvider caches) {
    return this;
  }

  @Override
  public @Nullable JsonSerializer<?> handlePrimaryContextualization(
      @Nullable JsonSerializer<?> serializer, @Nullable BeanProperty property)
      throws JsonMappingException {
    return watch(super.handlePrimaryContextualization(bare(serializer), property), property);
  }

  @Override
  public @Nullable JsonSerializer<?> handleSecondaryContextualization(
      @Nullable JsonSerializer<?> serializer, @Nullable BeanProperty property)
      throws JsonMappingException {
    return watch(super.handleSecondaryContextualization(bare(serializer), property), property);
  }

  private static @Nullable JsonSerializer<?> bare(@Nullable JsonSerializer<?> serializer) {
    return serializer instanceof Watcher<?> watcher ? watcher.delegate : serializer;
  }

  private @Nullable JsonSerializer<?> watch(
      @Nullable JsonSerializer<?> serializer, @Nullable BeanProperty property) {
    if (serializer == null
        || (serializer instanceof ContainerSerializer && mustStayBare(property))
        || serializer instanceof StringSerializer
        || (property != null && property.getType() != null && property.getType().isPrimitive())) {
      return serializer;
    }
    Object place = property == null ? TOP : new Place(property.getMember(), property.getType());
    return new Watcher<>(serializer, place, proven);
  }

  /** For these, Jackson goes on to cast the container's serializer. Its elements are watched. */
  private static boolean mustStayBare(@Nullable BeanProperty property) {
    if (property instanceof BeanPropertyWriter writer && writer.getSerializationType() != null) {
      return true; // The field's annotations give its elements type information.
    }
    return property != null && property.getAnnotation(JsonAnyGetter.class) != null;
  }

  private static final class Watcher<T> extends JsonSerializer<T> {
    private final JsonSerializer<T> delegate;
    private final Object place;
    private final Set<Sighting> proven;

    // A cache, shared without a lock: a thread that misses another's write only looks again.
    private @Nullable Class<?> lastProven;

    Watcher(JsonSerializer<T> delegate, Object place, Set<Sighting> proven) {
      this.delegate = delegate;
      this.place = place;
      this.proven = proven;
    }

    private void see(@Nullable T value) {
      if (value != null && value.getClass() != lastProven) {
        Sighting sighting = new Sighting(place, value.getClass());
        if (proven.contains(sighting)) {
          lastProven = sighting.type();
        } else {
          DataBinding.trace().metUnproven(sighting);
        }
      }
    }

    @Override
    public void serialize(T value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      see(value);
      delegate.serialize(value, out, provider);
    }

    @Override
    public void serializeWithType(
        T value, JsonGenerator out, SerializerProvider provider, TypeSerializer types)
        throws IOException {
      see(value);
      delegate.serializeWithType(value, out, provider, types);
    }

    @Override
    public JsonSerializer<T> unwrappingSerializer(NameTransformer names) {
      return delegate.unwrappingSerializer(names);
    }

    @Override
    public boolean isUnwrappingSerializer() {
      return delegate.isUnwrappingSerializer();
    }

    @Override
    public boolean isEmpty(SerializerProvider provider, T value) {
      return delegate.isEmpty(provider, value);
    }

    @Override
    public boolean usesObjectId() {
      return delegate.usesObjectId();
    }

    @Override
    public Class<T> handledType() {
      return delegate.handledType();
    }
  }
}
