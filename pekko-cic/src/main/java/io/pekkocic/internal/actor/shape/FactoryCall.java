package io.pekkocic.internal.actor.shape;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.mailbox.Rehearsal;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/**
 * A call of a static method that makes a behavior. Unlike the behavior's lambdas, the method has a
 * name that outlives a recompile, so this is how a child's behavior is stored.
 */
public record FactoryCall(Method method, List<@Nullable Object> arguments) {
  private static final int MOST_TRIES = 256;

  /**
   * Finds the call that made a behavior. A stack frame does not show its arguments, so they are
   * sought among the values that the behavior has captured: the right ones make its shape again.
   *
   * @param storable tells which values may be arguments
   */
  public static @Nullable FactoryCall thatMade(Shape behavior, Predicate<Object> storable) {
    for (Origin origin : behavior.origins()) {
      for (Method factory : origin.factories()) {
        FactoryCall call = new Search(factory, behavior, storable).from(new ArrayList<>());
        if (call != null) {
          return call;
        }
      }
    }
    return null;
  }

  /** Returns the call with the {@link #name} and these arguments. */
  public static FactoryCall named(
      String name, List<@Nullable Object> arguments, ClassLoader loader) {
    Method method =
        Methods.declaredIn(name, loader).stream()
            .filter(candidate -> Methods.nameOf(candidate).equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new CheckpointException(
                        "It has a child that %s made, and that method is gone. Put it back, or say how to spawn the child with MemberOptions.withChildren."
                            .formatted(name)));
    method.setAccessible(true);
    return new FactoryCall(method, arguments);
  }

  public String name() {
    return Methods.nameOf(method);
  }

  public Behavior<?> invoke() {
    try {
      return (Behavior<?>) method.invoke(null, arguments.toArray());
    } catch (InvocationTargetException e) {
      throw new CheckpointException(name() + " threw " + e.getCause() + ".", e.getCause());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(method + " was made accessible", e);
    }
  }

  private static final class Search {
    private final Method factory;
    private final Shape wanted;
    private final List<List<@Nullable Object>> candidates = new ArrayList<>();
    private int tries;

    Search(Method factory, Shape wanted, Predicate<Object> storable) {
      this.factory = factory;
      this.wanted = wanted;
      for (Class<?> parameter : factory.getParameterTypes()) {
        Class<?> boxed = MethodType.methodType(parameter).wrap().returnType();
        List<@Nullable Object> fitting = new ArrayList<>();
        for (Object value : wanted.values()) {
          if (value != null
              && boxed.isInstance(value)
              && !fitting.contains(value)
              && storable.test(value)) {
            fitting.add(value);
          }
        }
        // For a parameter that the behavior makes no use of, or that was null.
        fitting.add(parameter.isPrimitive() ? Array.get(Array.newInstance(parameter, 1), 0) : null);
        candidates.add(fitting);
      }
    }

    @Nullable FactoryCall from(List<@Nullable Object> chosen) {
      if (chosen.size() == candidates.size()) {
        FactoryCall call = new FactoryCall(factory, new ArrayList<>(chosen));
        return ++tries <= MOST_TRIES && makesWanted(call) ? call : null;
      }
      // Values that no earlier parameter has taken are the likelier ones.
      List<@Nullable Object> inOrder = new ArrayList<>(candidates.get(chosen.size()));
      inOrder.sort(Comparator.comparing(value -> value == null || chosen.contains(value)));
      for (Object value : inOrder) {
        chosen.add(value);
        FactoryCall call = tries < MOST_TRIES ? from(chosen) : null;
        chosen.remove(chosen.size() - 1);
        if (call != null) {
          return call;
        }
      }
      return null;
    }

    private boolean makesWanted(FactoryCall call) {
      try (Rehearsal rehearsal = Rehearsal.begin()) {
        return Shape.of(call.invoke()).isSameAs(wanted) && !rehearsal.hadEffect();
      } catch (CheckpointException wrongArguments) {
        return false;
      }
    }
  }
}
