package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.cfg.ConstructorDetector;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import io.pekkocic.internal.codec.jackson.Trace.Sighting;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.serialization.jackson.JacksonObjectMapperProvider;

/** Makes private Jackson mappers that lose nothing in silence. Pekko's own stay as they are. */
public final class Mappers {

  /** The block under {@code pekko.serialization.jackson} for classes with no binding. */
  public static final String UNBOUND = "pekko-cic";

  private Mappers() {}

  public static ObjectMapper forBinding(ObjectMapper shared, Set<Sighting> proven) {
    return strict(shared.copy(), proven);
  }

  public static ObjectMapper forUnbound(ExtendedActorSystem system, Set<Sighting> proven) {
    ObjectMapper mapper =
        JacksonObjectMapperProvider.get(system)
            .create(UNBOUND, Optional.<JsonFactory>of(new CBORFactory()));
    // State is what the fields hold. A getter may compute, copy or throw.
    mapper.setVisibility(PropertyAccessor.GETTER, Visibility.NONE);
    mapper.setVisibility(PropertyAccessor.IS_GETTER, Visibility.NONE);
    mapper.setVisibility(PropertyAccessor.SETTER, Visibility.NONE);
    mapper.setConstructorDetector(ConstructorDetector.USE_PROPERTIES_BASED);
    mapper.setAnnotationIntrospector(
        AnnotationIntrospector.pair(
            mapper.getSerializationConfig().getAnnotationIntrospector(), new SealedTypes()));
    mapper.enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS);
    refuse(mapper, LogicalType.Textual, CoercionInputShape.Integer);
    refuse(mapper, LogicalType.Textual, CoercionInputShape.Float);
    refuse(mapper, LogicalType.Textual, CoercionInputShape.Boolean);
    refuse(mapper, LogicalType.Boolean, CoercionInputShape.Integer);
    return strict(mapper, proven);
  }

  private static void refuse(ObjectMapper mapper, LogicalType field, CoercionInputShape stored) {
    mapper.coercionConfigFor(field).setCoercion(stored, CoercionAction.Fail);
  }

  private static ObjectMapper strict(ObjectMapper mapper, Set<Sighting> proven) {
    mapper.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    mapper.disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);
    mapper.disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE);
    mapper.enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID);
    mapper.configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
    ReadLimits.lift(mapper.getFactory());
    mapper.setSerializerProvider(new WatchingProvider(proven));
    return mapper.registerModules(
        new PekkoTypes(),
        new StatusReplies(),
        new SimpleModule("pekko-cic-primitives").setDeserializerModifier(new StrictPrimitives()),
        new SimpleModule("pekko-cic-strict")
            .addAbstractTypeMapping(Set.class, LinkedHashSet.class)
            .setSerializerModifier(new UnwrittenState(mapper))
            .setDeserializerModifier(new DerivedProperties()));
  }

  /** What a getter computes is written, but skipping it on reading loses nothing. */
  private static final class DerivedProperties extends BeanDeserializerModifier {
    @Override
    public BeanDeserializerBuilder updateBuilder(
        DeserializationConfig config, BeanDescription bean, BeanDeserializerBuilder builder) {
      for (var property : bean.findProperties()) {
        if (property.hasGetter() && builder.findProperty(property.getFullName()) == null) {
          builder.addIgnorable(property.getName());
        }
      }
      return builder;
    }
  }
}
