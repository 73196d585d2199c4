package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeBindings;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.DataBinding;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Chooses the shape of each class, or refuses the class. There is one for each Jackson binding. */
final class Shapes {

  /** Types that are known by their public face, whatever class implements them. */
  private static final List<Class<?>> FACES =
      List.of(
          ActorRef.class,
          org.apache.pekko.actor.ActorRef.class,
          ZoneOffset.class,
          ZoneId.class,
          ByteString.class,
          Done.class,
          NotUsed.class,
          Receptionist.Listing.class,
          EnumSet.class);

  /** Parts of the running system. Their fields lead to its threads and queues. */
  private static final List<Class<?>> LIVE =
      List.of(
          Logger.class,
          org.apache.pekko.event.LoggingAdapter.class,
          org.apache.pekko.actor.ClassicActorSystemProvider.class,
          org.apache.pekko.actor.ClassicActorContextProvider.class,
          org.apache.pekko.actor.ActorContext.class,
          org.apache.pekko.actor.typed.Behavior.class,
          org.apache.pekko.actor.typed.Scheduler.class,
          org.apache.pekko.actor.typed.javadsl.StashBuffer.class,
          org.apache.pekko.actor.typed.javadsl.TimerScheduler.class,
          java.util.concurrent.Executor.class,
          java.util.concurrent.Future.class,
          Thread.class);

  private static final Map<Class<?>, String> NAMES = new HashMap<>();
  private static final Map<String, Class<?>> BY_NAME = new HashMap<>();

  static {
    NAMES.putAll(Scalars.names());
    NAMES.putAll(Composites.names());
    NAMES.putAll(Containers.names());
    NAMES.putAll(ViewShape.names());
    NAMES.forEach((type, name) -> BY_NAME.put(name, type));
  }

  private record Declaration(JavaType type, Class<?> owner) {}

  private final DataBinding binding;
  private final Annotations annotations;
  private final ClassLoader loader;
  private final Map<Declaration, Place> places = new ConcurrentHashMap<>();

  Shapes(DataBinding binding, ClassLoader loader) {
    this.binding = binding;
    this.annotations = new Annotations(binding);
    this.loader = loader;
  }

  Annotations annotations() {
    return annotations;
  }

  ClassLoader loader() {
    return loader;
  }

  TypeFactory types() {
    return binding.mapper().getTypeFactory();
  }

  static @Nullable String builtInName(Class<?> type) {
    return NAMES.get(type);
  }

  static @Nullable Class<?> builtInNamed(String name) {
    return BY_NAME.get(name);
  }

  static boolean isBuiltIn(Class<?> type) {
    return NAMES.containsKey(type) || type == RecipientRef.class;
  }

  static Class<?> faceOf(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    if (parent != null && parent.isEnum()) {
      return parent; // A constant with a body.
    }
    return FACES.stream().filter(face -> face.isAssignableFrom(type)).findFirst().orElse(type);
  }

  Place place(JavaType type, Class<?> owner) {
    return places.computeIfAbsent(
        new Declaration(type, owner), key -> new Place(this, type, owner));
  }

  /** The place of a field in an instance of {@code holder}, whose type arguments it may use. */
  Place placeOf(Field field, JavaType holder) {
    JavaType declaring = holder.findSuperType(field.getDeclaringClass());
    TypeBindings arguments =
        declaring == null ? TypeBindings.emptyBindings() : declaring.getBindings();
    return place(
        types().resolveMemberType(field.getGenericType(), arguments), field.getDeclaringClass());
  }

  JavaType specialize(JavaType declared, Class<?> actual) {
    if (declared.isJavaLangObject() || actual.getTypeParameters().length == 0) {
      return types().constructType(actual); // Specializing would pass over the modules' own types.
    }
    try {
      return types().constructSpecializedType(declared, actual);
    } catch (IllegalArgumentException argumentsDoNotCarryOver) {
      return types().constructType(actual);
    }
  }

  Shape create(Class<?> type, Place place) {
    Shape builtIn = builtIn(type, place);
    if (builtIn != null) {
      return builtIn;
    }
    refuseLive(type);
    if (type == Object.class || CodeShape.isCode(type)) {
      return new CodeShape(type, place);
    }
    if (Throwable.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers())) {
      return new ThrowableShape(type.asSubclass(Throwable.class), propertiesOf(type, place), place);
    }
    boolean jdk = Fields.isJdk(type);
    String reason = jdk ? null : annotations.whyJacksons(type);
    if (reason != null) {
      return new JacksonShape(binding, type, place, reason);
    }
    if (type.isEnum()) {
      return Scalars.ofEnum(type);
    }
    if (jdk) {
      return ofOtherJdkClass(type, place);
    }
    if (Modifier.isAbstract(type.getModifiers())) {
      throw UnstorableValue.misfit(
          "what is stored does not say which " + type.getName() + " it is");
    }
    return type.isRecord()
        ? new RecordShape(type, propertiesOf(type, place))
        : ofPlainClass(type, place);
  }

  private static @Nullable Shape builtIn(Class<?> type, Place place) {
    Shape shape = Scalars.of(type);
    if (shape == null && type.isArray()) {
      shape = new ArrayShape(type, place);
    }
    if (shape == null) {
      shape = Composites.shapeOf(type, place);
    }
    if (shape == null) {
      shape = ContainerShape.of(type, place);
    }
    return shape == null ? ViewShape.of(type, place) : shape;
  }

  private Shape ofOtherJdkClass(Class<?> type, Place place) {
    if (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
      throw new UnstorableValue(
          "",
          "a " + type.getName() + " cannot be built again so that it behaves the same",
          "Copy it into a collection of its own, as with new ArrayList<>(...) or Map.copyOf(...).");
    }
    return new JacksonShape(binding, type, place, null);
  }

  private Shape ofPlainClass(Class<?> type, Place place) {
    if (Fields.declared(type)
        .anyMatch(f -> f.isSynthetic() && !Modifier.isStatic(f.getModifiers()))) {
      throw new UnstorableValue(
          "",
          type.getName() + " is an inner class, which holds on to what is around it",
          "Make it a static class or a record.");
    }
    Shape container = ExtendedContainer.of(type, () -> propertiesOf(type, place), place);
    if (container != null) {
      return container;
    }
    if (hidesState(type)) {
      return new JacksonShape(binding, type, place, null);
    }
    return new ObjectShape(type, propertiesOf(type, place));
  }

  /** Whether the fields that can be read, and are not transient, may be less than its state. */
  private static boolean hidesState(Class<?> type) {
    List<Field> fields =
        Fields.declared(type).filter(f -> !Modifier.isStatic(f.getModifiers())).toList();
    boolean container = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    boolean writesItself =
        Fields.ownLevels(type)
            .flatMap(level -> Arrays.stream(level.getDeclaredMethods()))
            .anyMatch(method -> method.getName().matches("write(Object|Replace|External)"));
    return Fields.hasHiddenState(type)
        || !fields.stream().allMatch(Field::trySetAccessible)
        || ((container || writesItself)
            && fields.stream().anyMatch(f -> Modifier.isTransient(f.getModifiers())));
  }

  private Properties propertiesOf(Class<?> type, Place place) {
    return new Properties(this, specialize(place.type(), type), annotations.storedFields(type));
  }

  private static void refuseLive(Class<?> type) {
    if (RecipientRef.class.isAssignableFrom(type)) {
      throw new UnstorableValue(
          "",
          type.getName() + " is not an ActorRef",
          "Keep the entity's id, and get its EntityRef from ClusterSharding when you need it.");
    }
    boolean pekkosTask =
        Cancellable.class.isAssignableFrom(type) && type.getName().startsWith("org.apache.pekko.");
    if (pekkosTask || LIVE.stream().anyMatch(live -> live.isAssignableFrom(type))) {
      throw new UnstorableValue(
          "",
          "a " + type.getName() + " is a part of the running system",
          "Keep it outside the state, or mark the field as transient, and get a new one on starting.");
    }
  }
}
