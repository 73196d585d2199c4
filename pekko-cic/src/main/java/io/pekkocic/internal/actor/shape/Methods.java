package io.pekkocic.internal.actor.shape;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names methods in stored data, as in {@code com.example.Device#create(java.lang.String)}. */
final class Methods {
  private Methods() {}

  /** A lambda goes by the method that it is written in, and not by the name that javac gave it. */
  static String nameOf(Executable method) {
    String name = method instanceof Method ? method.getName() : "new";
    if (method.isSynthetic() && name.startsWith("lambda$")) {
      name = "lambda in " + name.split("\\$", -1)[1];
    }
    return Arrays.stream(method.getParameterTypes())
        .map(Class::getName)
        .collect(
            Collectors.joining(",", method.getDeclaringClass().getName() + "#" + name + "(", ")"));
  }

  /** Returns the methods of the class that a name starts with, or none if the class is gone. */
  static List<Method> declaredIn(String name, ClassLoader loader) {
    Class<?> owner = classOf(name, loader);
    return owner == null ? List.of() : List.of(owner.getDeclaredMethods());
  }

  static @Nullable Class<?> classOf(String name, ClassLoader loader) {
    try {
      return Class.forName(name.substring(0, name.indexOf('#')), false, loader);
    } catch (ClassNotFoundException gone) {
      return null;
    }
  }
}
