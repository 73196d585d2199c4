package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plain class, as its fields. They are assigned directly, so no constructor can alter them. A
 * constructor is run only to give values to the fields that are not stored.
 */
final class ObjectShape implements Shape {
  private final Class<?> type;
  private final Properties properties;
  private final Constants constants;
  private final ConstantFinder finder;
  private final Constructor<?> blank;
  private final @Nullable Constructor<?> byFields;
  private final boolean leavesFieldsOut;
  private final boolean changingSingleton;
  private final List<Field> lazySingletons;

  ObjectShape(Class<?> type, Properties properties) {
    this.type = type;
    this.properties = properties;
    constants = Constants.around(type);
    finder = new ConstantFinder(type, constants);
    List<Constructor<?>> own =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(Constructor::trySetAccessible)
            .toList();
    Optional<Constructor<?>> bare =
        own.stream().filter(each -> each.getParameterCount() == 0).findAny();
    blank = bare.orElseGet(() -> Instances.constructor(type, Object.class));
    byFields =
        own.stream()
            .filter(each -> each.getParameterCount() > 0 && Annotations.takesFields(each))
            .filter(each -> bare.isEmpty() || each.isAnnotationPresent(JsonCreator.class))
            .max(
                Comparator.<Constructor<?>, Boolean>comparing(
                        each -> each.isAnnotationPresent(JsonCreator.class))
                    .thenComparing(Constructor::getParameterCount))
            .orElse(null);
    leavesFieldsOut =
        Fields.declared(type).filter(f -> !Modifier.isStatic(f.getModifiers())).count()
            > properties.size();

    boolean closed = own.stream().allMatch(each -> Modifier.isPrivate(each.getModifiers()));
    changingSingleton =
        closed
            && bare.isPresent()
            && own.size() == 1
            && constants.size() == 1
            && IntStream.range(0, properties.size())
                .anyMatch(i -> !Modifier.isFinal(properties.field(i).getModifiers()));
    lazySingletons =
        Fields.declared(type)
            .filter(
                f ->
                    closed
                        && f.getType() == type
                        && Modifier.isStatic(f.getModifiers())
                        && !Modifier.isFinal(f.getModifiers()))
            .filter(Field::trySetAccessible)
            .toList();
  }

  @Override
  public boolean writesFields() {
    return true;
  }

  @Override
  public @Nullable String constantName(Object value, GraphWriter out) {
    return finder.nameOf(value, out.holders());
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    if (changingSingleton || !lazySingletons.isEmpty()) {
      refuseSingleton(value);
    }
    properties.write(value, out);
  }

  @SuppressWarnings("ReferenceEquality")
  private void refuseSingleton(Object value) {
    if (changingSingleton && constants.nameOf(value) != null) {
      throw new UnstorableValue(
          "",
          "the singleton "
              + type.getName()
              + " has fields that change, and it belongs to no one member",
          "Make its fields final or transient, and keep what changes in the member's own state.");
    }
    if (lazySingletons.stream().anyMatch(field -> Constants.valueOf(field) == value)) {
      throw new UnstorableValue(
          "",
          "the singleton " + type.getName() + " may not exist yet in a new JVM",
          "Keep it in a static field that is final, or make it an enum.");
    }
  }

  @Override
  public Object read(Stored stored, GraphReader in) {
    // An object that others lead back to must exist before its fields do.
    if (byFields != null
        && (leavesFieldsOut || properties.lacksAny(stored.content()))
        && !isInCycle(stored)) {
      return construct(byFields, properties.read(stored.content(), in::read));
    }
    Object value = in.created(stored, createBlank());
    return fill(value, properties.read(stored.content(), in::read));
  }

  private static boolean isInCycle(Stored stored) {
    JsonNode number = stored.marked().get(Markers.SHARED);
    return number != null && stored.content().findValues(Markers.SAME).contains(number);
  }

  private Object createBlank() {
    try {
      return Instances.create(blank);
    } catch (InvocationTargetException notMeantToBeCalled) {
      return Instances.createPlainly(Instances.constructor(type, Object.class));
    }
  }

  private Object construct(Constructor<?> constructor, @Nullable Object[] values) {
    Parameter[] parameters = constructor.getParameters();
    @Nullable Object[] arguments = new Object[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      int index = properties.indexOf(Annotations.nameOf(parameters[i]));
      Object value = index < 0 ? null : values[index];
      Class<?> wanted = parameters[i].getType();
      boolean fits =
          !Properties.isAbsent(value)
              && MethodType.methodType(wanted).wrap().returnType().isInstance(value);
      arguments[i] = fits ? value : Properties.defaultFor(wanted);
    }
    try {
      return fill(Instances.create(constructor, arguments), values);
    } catch (InvocationTargetException e) {
      if (Arrays.stream(values).anyMatch(Properties::isAbsent)) {
        throw properties.refusedByConstructor(e, values);
      }
      return fill(createBlank(), values); // The fields have since left what the constructor allows.
    }
  }

  private Object fill(Object value, @Nullable Object[] values) {
    properties.assign(value, values);
    for (int i = 0; i < values.length; i++) {
      Field field = properties.field(i);
      if (Properties.isAbsent(values[i])
          && field.getType() == Optional.class
          && Fields.read(field, value) == null) {
        Fields.write(field, value, Optional.empty());
      }
    }
    return value;
  }
}
