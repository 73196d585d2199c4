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
      FactoryCall call = among(origin.factories(), behavior, storable, it -> it.makes(behavior));
      if (call != null) {
        return call;
      }
      call = origin.fallback(storable);
      if (call != null && call.makes(behavior)) {
        return call;
      }
    }
    return null;
  }

  /** Returns the first call of one of the methods, on values that the shape has, that passes. */
  public static @Nullable FactoryCall among(
      List<Method> methods, Shape shape, Predicate<Object> storable, Predicate<FactoryCall> test) {
    for (Method method : methods) {
      FactoryCall call = new Search(method, shape, storable, test).from(new ArrayList<>());
      if (call != null) {
        return call;
      }
    }
    return null;
  }

  /** Tells whether this call of a static method makes that shape, and does nothing else. */
  public boolean makes(Shape wanted) {
    try (Rehearsal rehearsal = Rehearsal.begin()) {
      return wanted.isOf(invoke(null)) && !rehearsal.hadEffect();
    } catch (CheckpointException wrongArguments) {
      return false;
    }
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

  /**
   * Returns a behavior, or classic props or a classic receive. A static method takes no receiver.
   */
  public Object invoke(@Nullable Object receiver) {
    try {
      return method.invoke(receiver, packed());
    } catch (InvocationTargetException e) {
      throw new CheckpointException(name() + " threw " + e.getCause() + ".", e.getCause());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(method + " was made accessible", e);
    }
  }

  /** The values for a parameter {@code Object...} are listed one by one. */
  private @Nullable Object[] packed() {
    int last = method.getParameterCount() - 1;
    if (!method.isVarArgs() || method.getParameterTypes()[last] != Object[].class) {
      return arguments.toArray();
    }
    List<@Nullable Object> packed = new ArrayList<>(arguments.subList(0, last));
    packed.add(arguments.subList(last, arguments.size()).toArray());
    return packed.toArray();
  }

  private static final class Search {
    private final Method factory;
    private final Predicate<FactoryCall> test;
    private final List<List<@Nullable Object>> candidates = new ArrayList<>();
    private int tries;

    Search(Method factory, Shape wanted, Predicate<Object> storable, Predicate<FactoryCall> test) {
      this.factory = factory;
      this.test = test;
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
        return ++tries <= MOST_TRIES && test.test(call) ? call : null;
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
  }
}
