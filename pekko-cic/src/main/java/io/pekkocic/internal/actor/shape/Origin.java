package io.pekkocic.internal.actor.shape;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;

/** The static methods through which a member's behavior was made, outermost first. */
public final class Origin {
  public static final Origin UNKNOWN = new Origin(List.of());

  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final List<Method> factories;

  private Origin(List<Method> factories) {
    this.factories = factories;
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
    return new Origin(factories);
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
      return Behavior.class.isAssignableFrom(type.returnType())
              && Modifier.isStatic(method.getModifiers())
              && !method.isSynthetic()
              && method.trySetAccessible()
          ? method
          : null;
    } catch (NoSuchMethodException constructor) {
      return null;
    }
  }

  List<Method> factories() {
    return factories;
  }
}
