package io.pekkocic.internal.classic;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.actor.MemberHandle;
import io.pekkocic.internal.actor.shape.FactoryCall;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.mailbox.Rehearsal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorRef;
import org.jspecify.annotations.Nullable;
import scala.PartialFunction;
import scala.runtime.BoxedUnit;

/**
 * The stack of receives that {@code become} changes. A receive is code, so it is stored as the way
 * to get it again: the field that holds it, or a call of the actor's method that makes it.
 */
final class Receives {
  private static final String FIELD = "receive in ";
  private static final String CALL = "receive from ";
  private static final String OWN = "receive";
  private static final String EMPTY = "receive nothing";

  // What each argument of a call is.
  private static final long NULL = 0;
  private static final long STORED = 1;
  private static final long IN_FIELD = 2;

  private final Supplier<Actor> actor;
  private final Host.Context recording;
  private final MemberHandle member;
  // The current one is last.
  private final List<PartialFunction<Object, BoxedUnit>> stack = new ArrayList<>(2);
  // The fields that held a receive when the actor had started, and so will again.
  private Map<PartialFunction<?, ?>, String> constants = Map.of();
  private boolean started;
  private boolean changed;

  Receives(Supplier<Actor> actor, Host.Context recording, MemberHandle member) {
    this.actor = actor;
    this.recording = recording;
    this.member = member;
  }

  PartialFunction<Object, BoxedUnit> current() {
    return stack.get(stack.size() - 1);
  }

  /** Comes after the constructor, which may have chosen a receive already. */
  void begin() {
    if (stack.isEmpty()) {
      stack.add(actor.get().receive());
    }
  }

  @SuppressWarnings("IdentityHashMapUsage") // Most actors have none, and share the empty map.
  void started() {
    started = true;
    Actor instance = actor.get();
    Map<PartialFunction<?, ?>, String> found = new IdentityHashMap<>(0);
    ActorFields.of(instance)
        .forEach(
            instance,
            (field, value) -> {
              PartialFunction<?, ?> receive = functionOf(value);
              if (receive != null) {
                found.putIfAbsent(receive, field.getName());
              }
            });
    constants = found.isEmpty() ? Map.of() : found;
  }

  void become(PartialFunction<Object, BoxedUnit> next, boolean discardOld) {
    if (discardOld && !stack.isEmpty()) {
      stack.remove(stack.size() - 1);
    }
    stack.add(next);
    changed = true;
    if (started
        && !constants.containsKey(next)
        && ActorFields.of(actor.get()).isFirstUse(Shape.of(next))) {
      // So that a refusal comes now, and not whenever a checkpoint happens to meet this receive.
      member.checkpoint();
    }
  }

  void unbecome() {
    if (stack.size() > 1) {
      stack.remove(stack.size() - 1);
    } else {
      become(actor.get().receive(), true);
    }
  }

  void save(List<Host.Part> into, BooleanSupplier stateHasChanged) {
    if (changed) {
      stack.forEach(receive -> into.add(describe(receive, stateHasChanged)));
    }
  }

  private Host.Part describe(
      PartialFunction<Object, BoxedUnit> receive, BooleanSupplier stateHasChanged) {
    Actor instance = actor.get();
    ActorFields fields = ActorFields.of(instance);
    String constant = constants.get(receive);
    if (constant != null) {
      return named(FIELD + constant);
    }
    if (receive == AbstractActor.emptyBehavior().onMessage()) {
      return named(EMPTY);
    }
    Shape shape = Shape.of(receive);
    FactoryCall call =
        FactoryCall.among(
            fields.methodsFor(shape),
            shape,
            value -> fieldWith(value) != null || recording.isStorable(value),
            it -> makes(() -> it.invoke(instance), shape));
    if (call == null) {
      if (makes(instance::receive, shape)) {
        return named(OWN);
      }
      throw new CheckpointException(
          "It has become a Receive that it could not get again after a crash. Return that Receive from a method of %s whose arguments can be stored, or keep it in a field that the constructor sets. Keep whatever else its handlers capture in @Saved fields."
              .formatted(instance.getClass().getName()));
    }
    if (fields.noteMaker(shape, call.method()) && stateHasChanged.getAsBoolean()) {
      throw new CheckpointException(
          "A method of %s that returns a Receive changes the actor's state. Such methods are called again, to learn which one made the current Receive. Change the state where you call become."
              .formatted(instance.getClass().getName()));
    }
    return describe(call);
  }

  private Host.Part describe(FactoryCall call) {
    List<Long> kinds = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    for (Object argument : call.arguments()) {
      String field = argument == null ? null : fieldWith(argument);
      kinds.add(argument == null ? NULL : field != null ? IN_FIELD : STORED);
      if (argument != null) {
        values.add(field != null ? field : argument);
      }
    }
    return new Host.Part(CALL + call.name(), kinds, values);
  }

  /** An object that the receive shares with a field must be one object again, and not two. */
  private @Nullable String fieldWith(Object value) {
    Actor instance = actor.get();
    return isPlainValue(value) ? null : ActorFields.of(instance).lastingFieldWith(instance, value);
  }

  private static boolean isPlainValue(Object value) {
    return value instanceof ActorRef
        || value instanceof Enum
        || value instanceof String
        || value instanceof Boolean
        || value instanceof Character
        || (value instanceof Number && value instanceof Comparable);
  }

  private static Host.Part named(String name) {
    return new Host.Part(name, List.of(), List.of());
  }

  private boolean makes(Supplier<Object> code, Shape wanted) {
    try {
      return Shape.of(rehearse(code)).isSameAs(wanted);
    } catch (RuntimeException wrongMethodOrArguments) {
      return false;
    }
  }

  /** What the code did when the actor became this receive is not to be done again. */
  @SuppressWarnings("try") // A rehearsal works by being open.
  private Object rehearse(Supplier<Object> code) {
    Actor instance = actor.get();
    try (Rehearsal rehearsal = Rehearsal.begin()) {
      return ActorFields.of(instance).unchangedBy(instance, code);
    }
  }

  /** Comes when the marked fields have been set, from which a receive may be chosen. */
  void restore(List<Host.Part> parts) {
    List<PartialFunction<Object, BoxedUnit>> saved = new ArrayList<>();
    for (Host.Part part : parts) {
      if (part.name().startsWith(OWN)) {
        PartialFunction<Object, BoxedUnit> receive = functionOf(find(part));
        if (receive == null) {
          throw new CheckpointException(
              "It had become the %s, which its class no longer has. Put that back, or drop the state with CheckpointGroup.forget."
                  .formatted(part.name()));
        }
        saved.add(receive);
      }
    }
    if (!saved.isEmpty()) {
      stack.clear();
      stack.addAll(saved);
      changed = true;
    } else if (!changed) {
      chooseAgain();
    }
  }

  private void chooseAgain() {
    try {
      stack.set(0, Objects.requireNonNull(functionOf(rehearse(actor.get()::receive))));
    } catch (IllegalStateException usesItsContext) {
      // One that spawns children can run only once. It has run as part of the start.
    }
  }

  private @Nullable Object find(Host.Part part) {
    Actor instance = actor.get();
    ActorFields fields = ActorFields.of(instance);
    String name = part.name();
    if (name.startsWith(FIELD)) {
      return fields.valueOf(instance, name.substring(FIELD.length()));
    }
    if (!name.startsWith(CALL)) {
      return name.equals(EMPTY) ? AbstractActor.emptyBehavior() : rehearse(instance::receive);
    }
    Iterator<Object> values = part.values().iterator();
    List<@Nullable Object> arguments = new ArrayList<>();
    for (long kind : part.numbers()) {
      arguments.add(
          kind == NULL
              ? null
              : kind == STORED ? values.next() : fields.valueOf(instance, (String) values.next()));
    }
    return fields.receiveMethods().stream()
        .map(method -> new FactoryCall(method, arguments))
        .filter(call -> name.equals(CALL + call.name()))
        .findFirst()
        .map(call -> rehearse(() -> call.invoke(instance)))
        .orElse(null);
  }

  @SuppressWarnings("unchecked") // A receive takes any message.
  private static @Nullable PartialFunction<Object, BoxedUnit> functionOf(@Nullable Object value) {
    if (value instanceof AbstractActor.Receive receive) {
      return receive.onMessage();
    }
    return value instanceof PartialFunction<?, ?> function
        ? (PartialFunction<Object, BoxedUnit>) function
        : null;
  }
}
