package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.annotation.JacksonAnnotation;
import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.BasicDeserializerFactory;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedClassResolver;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.ser.BasicSerializerFactory;
import com.fasterxml.jackson.databind.ser.Serializers;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.jackson.DataBinding;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has told Jackson about a class. The annotations that name things or leave them out
 * are followed here. Any other, or a module, makes the class Jackson's to write.
 */
final class Annotations {
  private static final Set<Class<?>> ON_CLASSES =
      Set.of(
          JsonIgnoreProperties.class,
          JsonTypeName.class,
          JsonSubTypes.class,
          JsonPropertyOrder.class,
          JsonTypeInfo.class);
  private static final Set<Class<?>> ON_FIELDS =
      Set.of(JsonProperty.class, JsonAlias.class, JsonIgnore.class);
  private static final Set<Class<?>> ON_METHODS = Set.of(JsonIgnore.class);

  private final DataBinding binding;
  private final ObjectMapper mapper;
  private final Map<Class<?>, Optional<String>> reasons = new ConcurrentHashMap<>();

  Annotations(DataBinding binding) {
    this.binding = binding;
    this.mapper = binding.mapper();
  }

  /** Why only Jackson knows how to write {@code type}, or null. */
  @Nullable String whyJacksons(Class<?> type) {
    return reasons.computeIfAbsent(type, this::findReason).orElse(null);
  }

  private Optional<String> findReason(Class<?> type) {
    if (hasModule(type) || (!type.isEnum() && mapper.getPropertyNamingStrategy() != null)) {
      return Optional.of("a Jackson module");
    }
    JsonTypeInfo info = typeInfoOf(type);
    if (info != null && !isPlain(info, type)) {
      return Optional.of("@JsonTypeInfo");
    }
    return Fields.hierarchy(type)
        .flatMap(Annotations::foreignIn)
        .map(annotation -> "@" + annotation.getSimpleName())
        .findFirst();
  }

  private boolean hasModule(Class<?> type) {
    if (JsonSerializable.class.isAssignableFrom(type)
        || (type.getName().startsWith("scala.") && !type.isInterface())
        || type.getName().startsWith("scala.collection.")
        || Fields.hierarchy(type).anyMatch(level -> mapper.findMixInClassFor(level) != null)) {
      return true;
    }
    var config = mapper.getSerializationConfig();
    JavaType javaType = mapper.constructType(type);
    BeanDescription bean = config.introspectClassAnnotations(javaType);
    var writers = ((BasicSerializerFactory) mapper.getSerializerFactory()).getFactoryConfig();
    for (Serializers module : writers.serializers()) {
      if (module.findSerializer(config, javaType, bean) != null) {
        return true;
      }
    }
    var readers = (BasicDeserializerFactory) mapper.getDeserializationContext().getFactory();
    for (Deserializers module : readers.getFactoryConfig().deserializers()) {
      if (module.hasDeserializerFor(mapper.getDeserializationConfig(), type)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPlain(JsonTypeInfo info, Class<?> type) {
    return (info.use() == JsonTypeInfo.Id.NAME || info.use() == JsonTypeInfo.Id.CLASS)
        && info.include() == JsonTypeInfo.As.PROPERTY
        && info.defaultImpl() == JsonTypeInfo.class
        && !info.visible()
        && Fields.of(type).stream().noneMatch(field -> nameOf(field).equals(info.property()));
  }

  private static Stream<Class<?>> foreignIn(Class<?> type) {
    List<Stream<Class<?>>> found = new ArrayList<>(List.of(foreignOn(type, ON_CLASSES)));
    for (Field field : type.getDeclaredFields()) {
      found.add(foreignOn(field, type.isEnum() ? Set.of() : ON_FIELDS));
    }
    for (Method method : type.getDeclaredMethods()) {
      boolean accessor =
          type.isRecord()
              && Fields.of(type).stream().anyMatch(f -> f.getName().equals(method.getName()));
      found.add(foreignOn(method, accessor ? ON_FIELDS : ON_METHODS));
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      boolean byFields =
          takesFields(constructor)
              && (!type.isRecord() || constructor.getParameterCount() == Fields.of(type).size());
      found.add(foreignOn(constructor, byFields ? Set.of(JsonCreator.class) : Set.of()));
      for (Parameter parameter : constructor.getParameters()) {
        boolean repeatsField = type.isRecord() && byFields;
        found.add(
            foreignOn(
                parameter,
                repeatsField
                    ? ON_FIELDS
                    : byFields ? Set.of(JsonProperty.class) : Set.of(JsonIgnore.class)));
      }
    }
    return found.stream().flatMap(each -> each);
  }

  private static Stream<Class<?>> foreignOn(AnnotatedElement element, Set<Class<?>> followed) {
    return Arrays.stream(element.getDeclaredAnnotations())
        .<Class<?>>map(Annotation::annotationType)
        .filter(
            type ->
                type.isAnnotationPresent(JacksonAnnotation.class)
                    || type.isAnnotationPresent(JacksonAnnotationsInside.class))
        .filter(type -> !followed.contains(type));
  }

  /** Whether each parameter is known to stand for a field. */
  static boolean takesFields(Constructor<?> constructor) {
    JsonCreator creator = constructor.getAnnotation(JsonCreator.class);
    List<Field> fields = Fields.of(constructor.getDeclaringClass());
    return (creator == null || creator.mode() != JsonCreator.Mode.DELEGATING)
        && Arrays.stream(constructor.getParameters())
            .allMatch(
                parameter ->
                    fields.stream().anyMatch(field -> nameOf(field).equals(nameOf(parameter))));
  }

  static String nameOf(Field field) {
    return nameOn(field, field.getName());
  }

  static String nameOf(Parameter parameter) {
    return nameOn(parameter, parameter.getName());
  }

  private static String nameOn(AnnotatedElement element, String own) {
    JsonProperty given = element.getAnnotation(JsonProperty.class);
    return given == null || given.value().isEmpty() ? own : given.value();
  }

  static List<String> formerNamesOf(Field field) {
    JsonAlias alias = field.getAnnotation(JsonAlias.class);
    return alias == null ? List.of() : List.of(alias.value());
  }

  /** The fields of {@code type} that are stored, those of superclasses first. */
  List<Field> storedFields(Class<?> type) {
    boolean ignoresSome =
        Fields.hierarchy(type)
            .anyMatch(
                level ->
                    level.isAnnotationPresent(JsonIgnoreProperties.class)
                        || Stream.<AnnotatedElement>concat(
                                Arrays.stream(level.getDeclaredFields()),
                                Arrays.stream(level.getDeclaredMethods()))
                            .anyMatch(member -> member.isAnnotationPresent(JsonIgnore.class)));
    List<Field> fields =
        new ArrayList<>(ignoresSome ? binding.fieldsToKeep(type) : Fields.of(type));
    fields.sort(
        Comparator.comparingLong(field -> Fields.ownLevels(field.getDeclaringClass()).count()));
    return fields;
  }

  /** Tells which stored names {@code type} has said it can do without. */
  static Predicate<String> droppedBy(Class<?> type) {
    Set<String> names = new HashSet<>();
    for (Class<?> level : Fields.hierarchy(type).toList()) {
      JsonIgnoreProperties listed = level.getAnnotation(JsonIgnoreProperties.class);
      if (listed != null && listed.ignoreUnknown()) {
        return name -> true;
      }
      names.addAll(listed == null ? List.of() : List.of(listed.value()));
    }
    Fields.declared(type)
        .filter(field -> field.isAnnotationPresent(JsonIgnore.class))
        .forEach(field -> names.add(field.getName()));
    return names::contains;
  }

  static @Nullable JsonTypeInfo typeInfoOf(Class<?> type) {
    return Fields.hierarchy(type)
        .map(level -> level.getAnnotation(JsonTypeInfo.class))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The names of the subtypes that Jackson knows, by annotation or by registration. */
  Map<Class<?>, String> subtypeNames(Class<?> declared) {
    var config = mapper.getSerializationConfig();
    AnnotatedClass base = AnnotatedClassResolver.resolveWithoutSuperTypes(config, declared);
    AnnotatedClass whole = config.introspectClassAnnotations(declared).getClassInfo();
    Map<Class<?>, String> names = new HashMap<>();
    for (AnnotatedClass annotated : List.of(base, whole)) {
      for (NamedType subtype :
          mapper.getSubtypeResolver().collectAndResolveSubtypesByClass(config, annotated)) {
        String full = subtype.getType().getName();
        String name =
            subtype.hasName() ? subtype.getName() : full.substring(full.lastIndexOf('.') + 1);
        names.put(subtype.getType(), name);
      }
    }
    // A name that two classes share would bring one of them back as the other.
    List<String> all = List.copyOf(names.values());
    names.values().removeIf(name -> Collections.frequency(all, name) > 1);
    return names;
  }
}
