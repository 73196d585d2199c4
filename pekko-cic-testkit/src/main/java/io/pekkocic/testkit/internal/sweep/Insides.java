package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.Saved;
import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * What one member holds at one moment.
 *
 * @param saved what it says its state is
 * @param fields those of its actor class, marked or not
 * @param code the classes of its behavior's functions
 * @param captured what those have captured
 */
record Insides(
    Saving saving, Value saved, Map<Field, Value> fields, List<Class<?>> code, Value captured) {
  /** How a member says what its state is. */
  enum Saving {
    MARKED_FIELDS,
    STATE_CLASS,
    STATELESS
  }

  static Insides of(Observer.Running running, boolean isActor) {
    Behavior<?> behavior = PekkoInternals.innermost(running.behavior());
    Object instance =
        behavior instanceof Host classic
            ? classic.actor()
            : behavior instanceof AbstractBehavior ? behavior : null;
    Anatomy anatomy = Anatomy.of(instance == null ? behavior : instance, running.context());
    Map<Field, Value> fields = new LinkedHashMap<>();
    List<Object> holders =
        Stream.of(instance, anatomy.actor(), anatomy.stateHolder())
            .filter(Objects::nonNull)
            .toList();
    for (Object holder : holders) {
      Values.ownFieldsOf(holder).forEach(field -> fields.put(field, Values.ofField(field, holder)));
    }
    Shape shape = Shape.of(instance == null ? behavior : Behaviors.empty());
    List<Class<?>> code = shape.code().stream().filter(type -> !Values.isMachinery(type)).toList();
    List<Value> captured =
        shape.values().stream()
            .filter(value -> value != null && holders.stream().noneMatch(it -> it == value))
            .map(value -> Values.of("", value))
            .filter(value -> value.form() != Value.Form.OBJECT || !value.parts().isEmpty())
            .toList();
    Object declared = running.declaredState();
    Saving saving =
        declared != null ? Saving.STATE_CLASS : isActor ? Saving.MARKED_FIELDS : Saving.STATELESS;
    Value saved =
        declared != null
            ? Values.of("a state of class " + Values.nameOf(declared.getClass()), declared)
            : marked(fields);
    return new Insides(
        saving, saved, fields, code, new Value("", "", "", Value.Form.SEQUENCE, captured));
  }

  private static Value marked(Map<Field, Value> fields) {
    List<Value> marked =
        fields.entrySet().stream()
            .filter(entry -> entry.getKey().isAnnotationPresent(Saved.class))
            .map(entry -> entry.getValue().named(entry.getKey().getName()))
            .toList();
    return new Value("which fields are marked", "", "", Value.Form.SEQUENCE, marked);
  }

  boolean hasSameBehaviorAs(Insides other) {
    return code.equals(other.code) && captured.isSameAs(other.captured);
  }
}
