package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.ClassUtil;
import io.pekkocic.internal.codec.cbor.CborOutput;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some fields of a class, each stored under its name. */
final class Properties {

  /** Stands for a field that the stored data does not have. */
  static final Object ABSENT = new Object();

  private final Field[] fields;
  private final String[] names;
  private final byte[][] encodedNames;
  private final Place[] places;
  private final Map<String, Integer> byName = new HashMap<>();
  private final Class<?> holder;
  private final Predicate<String> dropped;
  private final String typeKey;
  private final boolean mayHoldConstants;

  Properties(Shapes shapes, JavaType holder, List<Field> stored) {
    this.holder = holder.getRawClass();
    fields = stored.toArray(Field[]::new);
    names = new String[fields.length];
    encodedNames = new byte[fields.length][];
    places = new Place[fields.length];
    for (int i = 0; i < fields.length; i++) {
      String name = Annotations.nameOf(fields[i]);
      if (Markers.isMarker(name)) {
        throw new UnstorableValue(
            "." + name, "names that start with @ are reserved", "Give it another name.");
      }
      // A field that hides one of a superclass.
      names[i] =
          byName.containsKey(name)
              ? fields[i].getDeclaringClass().getSimpleName() + "." + name
              : name;
      encodedNames[i] = CborOutput.encoded(names[i]);
      places[i] = shapes.placeOf(fields[i], holder);
      byName.put(names[i], i);
    }
    for (int i = 0; i < fields.length; i++) {
      for (String former : Annotations.formerNamesOf(fields[i])) {
        byName.putIfAbsent(former, i);
      }
    }
    dropped = Annotations.droppedBy(this.holder);
    JsonTypeInfo info = Annotations.typeInfoOf(this.holder);
    typeKey = info == null ? Markers.TYPE : info.property();
    mayHoldConstants = !holdOnlyLeaves() && Constants.mayBeBeside(this.holder);
  }

  int size() {
    return fields.length;
  }

  Field field(int index) {
    return fields[index];
  }

  Place place(int index) {
    return places[index];
  }

  /** The index of the field with this stored name, or -1. */
  int indexOf(String name) {
    return byName.getOrDefault(name, -1);
  }

  boolean holdOnlyLeaves() {
    return Arrays.stream(places).allMatch(Place::holdsOnlyLeaves);
  }

  void write(Object owner, GraphWriter out) throws IOException {
    for (int i = 0; i < fields.length; i++) {
      if (fields[i].getType().isPrimitive() && fields[i].getType() != char.class) {
        writeUnboxed(i, owner, out);
      } else {
        write(i, Fields.read(fields[i], owner), out);
      }
    }
  }

  /** Writes what {@link Scalars} would. */
  private void writeUnboxed(int index, Object owner, GraphWriter out) {
    Field field = fields[index];
    Class<?> type = field.getType();
    out.cbor.raw(encodedNames[index]);
    try {
      if (type == double.class) {
        out.cbor.float64(field.getDouble(owner));
      } else if (type == float.class) {
        out.cbor.float32(field.getFloat(owner));
      } else if (type == boolean.class) {
        out.cbor.bool(field.getBoolean(owner));
      } else {
        out.cbor.integer(field.getLong(owner));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  void write(int index, @Nullable Object value, GraphWriter out) throws IOException {
    if (mayHoldConstants) {
      out.noteHolder(holder);
    }
    out.cbor.raw(encodedNames[index]);
    try {
      out.write(value, places[index]);
    } catch (IOException | RuntimeException e) {
      throw UnstorableValue.of(e).under("." + names[index]);
    }
  }

  interface ValueReader {
    @Nullable Object read(JsonNode node, Place place) throws IOException;
  }

  /** Returns the value of each field, or {@link #ABSENT}. */
  @Nullable Object[] read(JsonNode object, ValueReader in) {
    Scalars.require(object.isObject(), object, "an object with fields");
    @Nullable Object[] values = new Object[fields.length];
    Arrays.fill(values, ABSENT);
    for (Map.Entry<String, JsonNode> stored : object.properties()) {
      String name = stored.getKey();
      int index = indexOf(name);
      try {
        if (index >= 0) {
          values[index] = in.read(stored.getValue(), places[index]);
        } else if (!Markers.isMarker(name) && !name.equals(typeKey) && !dropped.test(name)) {
          throw new UnstorableValue(
              "",
              "it is stored, and " + holder.getName() + " has no such field",
              "To drop it, name it in @JsonIgnoreProperties. " + UnstorableValue.MIGRATE);
        }
      } catch (IOException | RuntimeException e) {
        throw UnstorableValue.of(e).under("." + name);
      }
    }
    return values;
  }

  @SuppressWarnings("ReferenceEquality")
  static boolean isAbsent(@Nullable Object value) {
    return value == ABSENT;
  }

  /** Whether {@code object} lacks a field, under its present name. */
  boolean lacksAny(JsonNode object) {
    return Arrays.stream(names).anyMatch(name -> !object.has(name));
  }

  /** Assigns all but the absent values. */
  void assign(Object owner, @Nullable Object[] values) {
    for (int i = 0; i < fields.length; i++) {
      if (!isAbsent(values[i])) {
        Fields.write(fields[i], owner, values[i]);
      }
    }
  }

  /** What to pass a constructor for a value that was not stored. */
  static @Nullable Object defaultFor(Class<?> type) {
    if (type == Optional.class) {
      return Optional.empty();
    }
    return type.isPrimitive() ? ClassUtil.defaultValue(type) : null;
  }

  /** Blames a constructor's failure on the first field that was not stored, if there is one. */
  UnstorableValue refusedByConstructor(
      InvocationTargetException failure, @Nullable Object[] values) {
    String cause = "the constructor of " + holder.getName() + " threw " + failure.getCause();
    UnstorableValue refusal = UnstorableValue.misfit(cause);
    for (int i = values.length - 1; i >= 0; i--) {
      if (isAbsent(values[i])) {
        refusal = UnstorableValue.misfit("it is not stored, and " + cause).under("." + names[i]);
      }
    }
    refusal.initCause(failure.getCause());
    return refusal;
  }
}
