package io.pekkocic.internal.actor.shape;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/** The static methods through which a member's behavior was made, outermost first. */
public final class Origin {
  public static final Origin UNKNOWN = new Origin(List.of(), null);

  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final List<Method> factories;

  private final @Nullable Fallback fallback;

  /** Another way to make the same member, for when none of the methods is one. */
  public interface Fallback {
    /** Returns a call to try, if there is one. {@code storable} tells what may be an argument. */
    @Nullable FactoryCall propose(Predicate<Object> storable);
  }

  private Origin(List<Method> factories, @Nullable Fallback fallback) {
    this.factories = factories;
    this.fallback = fallback;
  }

  public Origin orElse(Fallback other) {
    return new Origin(factories, other);
  }

  /** Reads them from the stack of a call to {@code Checkpointed}. */
  public static Origin ofCaller() {
    List<Method> factories = new ArrayList<>(2);
    STACK.walk(
        frames -> {
          frames
              .dropWhile(Origin::isOurs)
              .map(Origin::factoryAt)
              .takeWhile(Objects::nonNull)
              .forEach(factory -> factories.add(0, factory));
          return factories;
        });
    return new Origin(factories, null);
  }

  private static boolean isOurs(StackWalker.StackFrame frame) {
    String name = frame.getClassName();
    return name.startsWith("io.pekkocic.internal.") || name.equals("io.pekkocic.Checkpointed");
  }

  private static @Nullable Method factoryAt(StackWalker.StackFrame frame) {
    MethodType type = frame.getMethodType();
    try {
      Method method =
          frame.getDeclaringClass().getDeclaredMethod(frame.getMethodName(), type.parameterArray());
      return (Behavior.class.isAssignableFrom(type.returnType())
                  || type.returnType() == Props.class)
              && Modifier.isStatic(method.getModifiers())
              && !method.isSynthetic()
              && method.trySetAccessible()
          ? method
          : null;
    } catch (NoSuchMethodException constructor) {
      return null;
    }
  }

  @Nullable FactoryCall fallback(Predicate<Object> storable) {
    return fallback == null ? null : fallback.propose(storable);
  }

  List<Method> factories() {
    return factories;
  }
}
