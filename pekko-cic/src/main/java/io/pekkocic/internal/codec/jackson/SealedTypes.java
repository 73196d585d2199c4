package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.DatabindContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.databind.jsontype.TypeResolverBuilder;
import com.fasterxml.jackson.databind.jsontype.impl.StdTypeResolverBuilder;
import com.fasterxml.jackson.databind.jsontype.impl.TypeIdResolverBase;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a field of a sealed type the type information that it lacks: {@code "@type"} holds the
 * case's simple name, or its {@code @JsonTypeName}. Stored data can name only a permitted class.
 */
public final class SealedTypes extends NopAnnotationIntrospector {

  @Override
  public @Nullable TypeResolverBuilder<?> findTypeResolver(
      MapperConfig<?> config, AnnotatedClass annotated, JavaType baseType) {
    Class<?> type = annotated.getRawType();
    if (!isSum(type) || type.getName().startsWith("java.") || readsItself(annotated)) {
      return null;
    }
    return new StdTypeResolverBuilder()
        .init(JsonTypeInfo.Id.CUSTOM, new CaseNames(baseType, config))
        .inclusion(JsonTypeInfo.As.PROPERTY)
        .typeProperty("@type");
  }

  /** The stored name of each class that a sealed type permits. */
  public static Map<Class<?>, String> namesOfCases(Class<?> sealed) {
    List<Class<?>> all = casesOf(sealed).distinct().toList();
    Map<Class<?>, String> names = new HashMap<>();
    for (Class<?> type : all) {
      String name = shortName(type);
      boolean unique = all.stream().filter(other -> shortName(other).equals(name)).count() == 1;
      names.put(type, unique ? name : type.getName());
    }
    return names;
  }

  private static boolean isSum(Class<?> type) {
    return type.isSealed() && !type.isEnum() && Modifier.isAbstract(type.getModifiers());
  }

  private static boolean readsItself(AnnotatedClass type) {
    return type.hasAnnotation(JsonDeserialize.class)
        || type.getFactoryMethods().stream().anyMatch(m -> m.hasAnnotation(JsonCreator.class));
  }

  private static Stream<Class<?>> casesOf(Class<?> type) {
    if (!type.isSealed() || type.isEnum()) {
      return Stream.of(type);
    }
    Stream<Class<?>> below =
        Arrays.stream(type.getPermittedSubclasses()).flatMap(SealedTypes::casesOf);
    return isSum(type) ? below : Stream.concat(Stream.of(type), below);
  }

  private static String shortName(Class<?> type) {
    JsonTypeName given = type.getAnnotation(JsonTypeName.class);
    return given == null ? type.getSimpleName() : given.value();
  }

  private static final class CaseNames extends TypeIdResolverBase {
    private final Map<Class<?>, String> names;
    private final Map<String, Class<?>> cases = new HashMap<>();

    CaseNames(JavaType base, MapperConfig<?> config) {
      super(base, config.getTypeFactory());
      names = namesOfCases(base.getRawClass());
      names.forEach(
          (type, name) -> {
            cases.put(name, type);
            cases.put(type.getName(), type);
          });
    }

    @Override
    public String idFromValue(Object value) {
      return idFromValueAndType(value, value.getClass());
    }

    @Override
    public String idFromValueAndType(Object value, Class<?> type) {
      String name = names.get(value instanceof Enum<?> e ? e.getDeclaringClass() : type);
      if (name == null) {
        throw new UnstorableValue(
            "",
            type.getName() + " extends a non-sealed case of " + _baseType.getRawClass().getName(),
            "Seal that case too, or annotate the type with @JsonTypeInfo and @JsonSubTypes.");
      }
      return name;
    }

    @Override
    public @Nullable JavaType typeFromId(DatabindContext context, String id) {
      Class<?> type = cases.get(id);
      return type == null ? null : context.constructSpecializedType(_baseType, type);
    }

    @Override
    public JsonTypeInfo.Id getMechanism() {
      return JsonTypeInfo.Id.CUSTOM;
    }
  }
}
