package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.jspecify.annotations.Nullable;

/**
 * A field or an element, known by its declared type. It decides which values need their type
 * written beside them, and which class a stored value has.
 */
final class Place {

  /**
   * How one class is stored in this place.
   *
   * @param name what to write as its type
   * @param implied whether the reader would choose this class with no name
   */
  record Fit(Class<?> type, Shape shape, String name, boolean implied) {}

  private final Shapes shapes;
  private final JavaType type;
  private final Class<?> owner;
  private final Class<?> boxed;
  private final TypeNames names;
  private final Map<Class<?>, Fit> fits = new ConcurrentHashMap<>();
  private final Map<String, Fit> named = new ConcurrentHashMap<>();

  // A cache, shared without a lock: a thread that misses another's write only looks again.
  private @Nullable Fit last;

  Place(Shapes shapes, JavaType type, Class<?> owner) {
    this.shapes = shapes;
    this.type = type;
    this.owner = owner;
    this.boxed =
        type.isPrimitive() ? ClassUtil.wrapperType(type.getRawClass()) : type.getRawClass();
    this.names = new TypeNames(boxed, shapes.annotations(), shapes.loader());
  }

  JavaType type() {
    return type;
  }

  /** The class that declares the field, where a constant that the field holds is looked for. */
  Class<?> owner() {
    return owner;
  }

  TypeNames names() {
    return names;
  }

  boolean accepts(Class<?> actual) {
    return boxed.isAssignableFrom(actual);
  }

  boolean isOptional() {
    return boxed == Optional.class;
  }

  /** Whether all its values are immutable and hold no others. */
  boolean holdsOnlyLeaves() {
    return boxed.isEnum() || Scalars.isImmutable(boxed);
  }

  /** Another place in the same field. */
  Place inner(JavaType inner) {
    return shapes.place(inner, owner);
  }

  Place untyped() {
    return inner(TypeFactory.unknownType());
  }

  /** The place of a type parameter of {@code generic}, such as the values of a Map. */
  Place parameter(Class<?> generic, int index) {
    JavaType known = type.findSuperType(generic);
    return known == null ? untyped() : inner(known.containedTypeOrUnknown(index));
  }

  /** This place, were it declared with the subclass {@code actual}. */
  Place narrowedTo(Class<?> actual) {
    return inner(shapes.specialize(type, actual));
  }

  Fit fit(Class<?> actual) {
    Fit fit = last;
    if (fit == null || fit.type() != actual) {
      fit = fits.get(actual);
      if (fit == null) {
        fit = createFit(actual);
        fits.put(actual, fit);
      }
      last = fit;
    }
    return fit;
  }

  private Fit createFit(Class<?> actual) {
    if (!accepts(actual)) {
      throw new UnstorableValue(
          "",
          "it holds a %s, and is declared as %s"
              .formatted(actual.getTypeName(), boxed.getTypeName()),
          "Declare it with a type that all its values have.");
    }
    Class<?> face = Shapes.faceOf(actual);
    Shape shape = shapes.create(face, this);
    boolean implied =
        shape instanceof JacksonShape jackson
            ? jackson.isReadAs(type) || (face == boxed && !names.alwaysWritten())
            : isImplied(face);
    return new Fit(actual, shape, names.of(face), implied);
  }

  private boolean isImplied(Class<?> face) {
    if (face == Object.class) {
      return false;
    }
    if (face == ArrayList.class || face == HashMap.class || face == HashSet.class) {
      return face == Containers.usualFor(boxed);
    }
    if (Containers.nameOf(face) != null || face == AtomicReference.class) {
      return false; // The kind outlives a change of the declaration.
    }
    if (boxed == Object.class) {
      return face == String.class || face == Boolean.class || face == Integer.class;
    }
    return (face == boxed && !names.alwaysWritten())
        || (face == ActorRef.class && boxed == RecipientRef.class);
  }

  /** How to read a value whose type is stored as {@code name}. */
  Fit named(String name, JsonNode content) {
    Fit known = named.get(name);
    if (known != null) {
      return known;
    }
    Class<?> stored = names.resolve(name);
    if (accepts(stored)) {
      Fit fit = fit(stored);
      named.put(name, fit);
      return fit;
    }
    if (Fields.isJdk(stored) && !stored.isEnum()) {
      return unnamed(content); // The declaration has changed, and the content may still fit.
    }
    throw UnstorableValue.misfit(
        "a %s is stored, which is no %s".formatted(name, boxed.getTypeName()));
  }

  /** How to read a value that is stored with no type. */
  Fit unnamed(JsonNode content) {
    Fit known = named.get("");
    if (known != null) {
      return known;
    }
    if (!boxed.isArray()
        && Fields.isJdk(boxed)
        && accepts(Scalars.naturalFor(content))
        && !Scalars.isImmutable(boxed)) {
      return fit(Scalars.naturalFor(content));
    }
    Class<?> usual = boxed == RecipientRef.class ? ActorRef.class : Containers.usualFor(boxed);
    Fit fit = fit(usual == null ? boxed : usual);
    if (!Fields.isJdk(boxed) || Modifier.isFinal(boxed.getModifiers())) {
      named.put("", fit);
    }
    return fit;
  }

  /** Whether Jackson's data binding, with no name to go by, reads a class that serves as well. */
  boolean suitsJackson(Fit fit) {
    if (boxed == Object.class) {
      return fit.type() == Double.class;
    }
    return fit.type() == boxed || names.alwaysWritten() || Containers.isOrdinary(fit.type());
  }

  /** Whether Jackson reads this place, and so owns the keys of what is stored in it. */
  boolean isJacksons() {
    return names.isJacksons();
  }
}
