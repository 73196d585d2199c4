package io.pekkocic.internal.actor.shape;

import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A function of one argument, as the constructor or method behind it and the values that it has
 * captured. A lambda is known by the method that it is written in and by its parameters' types.
 */
public record NamedFunction(Executable code, List<@Nullable Object> captured) {
  /**
   * Returns null unless the function's name tells it from all others, and fixes its values' order.
   */
  public static @Nullable NamedFunction of(Object function) {
    SerializedLambda lambda = describe(function);
    if (lambda == null) {
      return null;
    }
    ClassLoader loader = function.getClass().getClassLoader();
    MethodType type =
        MethodType.fromMethodDescriptorString(lambda.getImplMethodSignature(), loader);
    String name = lambda.getImplMethodName();
    Executable code =
        codeIn(lambda.getImplClass().replace('/', '.') + "#", loader)
            .filter(it -> it instanceof Method ? it.getName().equals(name) : name.equals("<init>"))
            .filter(it -> List.of(it.getParameterTypes()).equals(type.parameterList()))
            .findFirst()
            .orElse(null);
    if (code == null || !code.equals(find(Methods.nameOf(code), loader))) {
      return null;
    }
    // The compiler chooses the order of a lambda's captured values.
    List<Class<?>> types = type.parameterList().subList(0, Math.max(0, type.parameterCount() - 1));
    if (code.isSynthetic() && new HashSet<>(types).size() < types.size()) {
      return null;
    }
    List<@Nullable Object> captured = new ArrayList<>();
    for (int i = 0; i < lambda.getCapturedArgCount(); i++) {
      captured.add(lambda.getCapturedArg(i));
    }
    return new NamedFunction(code, captured);
  }

  /** Returns the one constructor or method that has this name, if there is just one. */
  public static @Nullable Executable find(String name, ClassLoader loader) {
    List<Executable> found =
        codeIn(name, loader).filter(code -> Methods.nameOf(code).equals(name)).toList();
    return found.size() == 1 && found.get(0).trySetAccessible() ? found.get(0) : null;
  }

  private static Stream<Executable> codeIn(String name, ClassLoader loader) {
    Class<?> owner = Methods.classOf(name, loader);
    return owner == null
        ? Stream.empty()
        : Stream.concat(
            Stream.of(owner.getDeclaredMethods()), Stream.of(owner.getDeclaredConstructors()));
  }

  private static @Nullable SerializedLambda describe(Object function) {
    if (!(function instanceof Serializable) || !function.getClass().isHidden()) {
      return null;
    }
    try {
      Method describe = function.getClass().getDeclaredMethod("writeReplace");
      return describe.trySetAccessible() ? (SerializedLambda) describe.invoke(function) : null;
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  public String name() {
    return Methods.nameOf(code);
  }

  public @Nullable Object apply(Object argument) throws Exception {
    List<@Nullable Object> all = new ArrayList<>(captured);
    all.add(argument);
    code.setAccessible(true);
    try {
      if (code instanceof Constructor<?> constructor) {
        return constructor.newInstance(all.toArray());
      }
      Object receiver = Modifier.isStatic(code.getModifiers()) ? null : all.remove(0);
      return ((Method) code).invoke(receiver, all.toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof Exception thrown ? thrown : e;
    }
  }
}
