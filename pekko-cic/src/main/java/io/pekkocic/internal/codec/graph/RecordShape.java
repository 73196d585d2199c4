package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.fidelity.Comparison;
import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.Traits;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A record, as its components. Only its constructor can build it again, and that may refuse or
 * alter them. So each write tries the constructor on the components that it writes.
 */
final class RecordShape implements Shape {
  /** Composing a trial takes milliseconds, so it waits for this many writes. */
  static final int OFTEN = 1_000;

  /** A method handle has room for only so many arguments. */
  private static final int MOST_COMPOSED = 100;

  private final Properties properties;
  private final Constants constants;
  private final Constructor<?> canonical;
  private final Class<?>[] parameters;
  private final Object[] defaults;
  private final int[] parameterOf;
  private final boolean flat;

  // Shared without a lock: a thread that misses another's write only composes later, or again.
  private int writes;
  private @Nullable ConstructorTrial trial;

  RecordShape(Class<?> type, Properties properties) {
    this.properties = properties;
    constants = Constants.around(type);
    flat = properties.holdOnlyLeaves();
    RecordComponent[] components = type.getRecordComponents();
    parameters = Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    defaults = Arrays.stream(parameters).map(Properties::defaultFor).toArray();
    List<String> names = Arrays.stream(components).map(RecordComponent::getName).toList();
    parameterOf =
        IntStream.range(0, properties.size())
            .map(i -> names.indexOf(properties.field(i).getName()))
            .toArray();
    try {
      canonical = type.getDeclaredConstructor(parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every record has a canonical constructor", e);
    }
    if (!canonical.trySetAccessible() || Fields.of(type).size() < components.length) {
      throw new UnstorableValue(
          "",
          "the module of " + type.getName() + " hides its fields",
          "Open its package to this library.");
    }
  }

  @Override
  public boolean writesFields() {
    return true;
  }

  /** Records are values, but writing a shared tree of them once for each holder may never end. */
  @Override
  public boolean hasIdentity(Object value) {
    return !flat;
  }

  @Override
  public @Nullable String constantName(Object value, GraphWriter out) {
    return constants.nameOf(value);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void write(Object value, GraphWriter out) throws IOException {
    properties.write(value, out);
    Object copy;
    try {
      copy = rebuild(value);
    } catch (InvocationTargetException e) {
      throw new UnstorableValue(
          "",
          "the constructor of %s refuses what the record now holds (%s)"
              .formatted(value.getClass().getName(), e.getCause()),
          "Let the constructor accept it, or make the record a plain class.");
    }
    if (copy == null) {
      return;
    }
    for (int i = 0; i < parameterOf.length; i++) {
      Object given = Fields.read(properties.field(i), value);
      Object kept = Fields.read(properties.field(i), copy);
      if (given != kept
          && !(parameters[parameterOf[i]].isPrimitive() && Objects.equals(given, kept))) {
        requireHarmlessCopy(properties.field(i), given, kept, out);
      }
    }
  }

  /** Returns what the constructor makes of the record, or null if that is known to be the same. */
  private @Nullable Object rebuild(Object value) throws InvocationTargetException {
    ConstructorTrial composed = trial;
    if (composed != null) {
      return composed.copyIfDifferent(value);
    }
    if (parameters.length <= MOST_COMPOSED && ++writes >= OFTEN) {
      @Nullable Field[] stored = new Field[parameters.length];
      for (int i = 0; i < parameterOf.length; i++) {
        stored[parameterOf[i]] = properties.field(i);
      }
      trial = new ConstructorTrial(canonical, stored, defaults);
    }
    @Nullable Object[] arguments = defaults.clone();
    for (int i = 0; i < parameterOf.length; i++) {
      arguments[parameterOf[i]] = Fields.read(properties.field(i), value);
    }
    return Instances.create(canonical, arguments);
  }

  private static void requireHarmlessCopy(
      Field field, @Nullable Object given, @Nullable Object kept, GraphWriter out) {
    String cause = null;
    if (given == null || kept == null || !isEquivalent(given, kept)) {
      cause = "the record's constructor makes another value of it";
    } else if (out.isShared(given) && Traits.hasIdentity(given)) {
      cause = "the record's constructor copies it, and something else holds it too";
    }
    if (cause != null) {
      throw new UnstorableValue(
          "." + field.getName(),
          cause,
          "Move that step to a static factory method, or make the record a plain class.");
    }
  }

  private static boolean isEquivalent(Object given, Object kept) {
    return given.getClass() == kept.getClass()
        && (Objects.deepEquals(given, kept)
            || Comparison.ofContent(Fields::of).isSame(given, kept));
  }

  @Override
  public Object read(Stored stored, GraphReader in) {
    @Nullable Object[] values = properties.read(stored.content(), in::read);
    @Nullable Object[] arguments = defaults.clone();
    for (int i = 0; i < values.length; i++) {
      if (!Properties.isAbsent(values[i])) {
        arguments[parameterOf[i]] = values[i];
      }
    }
    try {
      return Instances.create(canonical, arguments);
    } catch (InvocationTargetException e) {
      throw properties.refusedByConstructor(e, values);
    }
  }
}
