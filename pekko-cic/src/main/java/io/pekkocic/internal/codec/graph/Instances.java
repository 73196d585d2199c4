package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/** Creates objects without their own constructors, as the JDK lets serialization libraries do. */
final class Instances {

  private Instances() {}

  /** Returns a constructor of {@code type} that runs only the superclass's {@code inherited}. */
  static Constructor<?> constructor(Class<?> type, Class<?> superclass, Class<?>... inherited) {
    try {
      // By reflection, since javac's warning about this class cannot be suppressed.
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      return (Constructor<?>)
          factory
              .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  factory.getMethod("getReflectionFactory").invoke(null),
                  type,
                  superclass.getDeclaredConstructor(inherited));
    } catch (ReflectiveOperationException e) {
      throw new UnstorableValue(
          "",
          "this JVM cannot create a " + type.getName() + " without its constructor (" + e + ")",
          "Add the module jdk.unsupported to the runtime, or make the class a record.");
    }
  }

  static Object create(Constructor<?> constructor, @Nullable Object... arguments)
      throws InvocationTargetException {
    try {
      return constructor.newInstance(arguments);
    } catch (InstantiationException | IllegalAccessException e) {
      throw new IllegalStateException(constructor + " was found fit to call", e);
    }
  }

  /** As {@link #create}, for a constructor that has no reason to throw. */
  static Object createPlainly(Constructor<?> constructor, @Nullable Object... arguments) {
    try {
      return create(constructor, arguments);
    } catch (InvocationTargetException e) {
      throw UnstorableValue.misfit(constructor + " threw " + e.getCause());
    }
  }
}
