package io.pekkocic.protocol;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;

/** Finds protocols by name. */
public final class Protocols {
  private static final List<ProtocolType> ALL =
      List.of(
          new ProtocolType(
              "uncoordinated",
              process -> new Uncoordinated(),
              "it never forces a checkpoint, so checkpoints can be useless and a rollback can"
                  + " cascade"),
          ProtocolType.of("bcs", process -> new Bcs()),
          ProtocolType.of("pi", process -> new Pi()),
          ProtocolType.of("lazy-pi", process -> new LazyPi()),
          ProtocolType.of("fi-clock", FiClock::new),
          ProtocolType.of("fi", Fi::new),
          ProtocolType.of("lazy-fi", LazyFi::new),
          new ProtocolType("fine", Fine::new, skipsCheckpointsOf("fi")),
          new ProtocolType("lazy-fine", LazyFine::new, skipsCheckpointsOf("lazy-fi")),
          ProtocolType.of("fdas", Fdas::new));

  private Protocols() {}

  /** Returns the built-in protocols. */
  public static List<ProtocolType> all() {
    return ALL;
  }

  /** As {@link #named(String, ClassLoader)}, with this thread's context class loader. */
  public static ProtocolType named(String nameOrClassName) {
    return named(
        nameOrClassName,
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Protocols.class.getClassLoader()));
  }

  /**
   * Returns the built-in protocol with this name, in any letter case, or the one that the class
   * with this name implements.
   *
   * @throws IllegalArgumentException if there is neither, or the class is not as {@link Protocol}
   *     requires
   */
  public static ProtocolType named(String nameOrClassName, ClassLoader classLoader) {
    for (ProtocolType type : ALL) {
      if (type.name().equalsIgnoreCase(nameOrClassName)) {
        return type;
      }
    }
    Constructor<? extends Protocol> constructor = constructorOf(load(nameOrClassName, classLoader));
    return ProtocolType.of(nameOrClassName, process -> instantiate(constructor, process));
  }

  private static Class<?> load(String className, ClassLoader classLoader) {
    try {
      return Class.forName(className, false, classLoader);
    } catch (ClassNotFoundException | LinkageError e) {
      throw new IllegalArgumentException(
          "Unknown protocol '%s'. Use one of %s, or the name of a class that implements %s."
              .formatted(
                  className,
                  String.join(", ", ALL.stream().map(ProtocolType::name).toList()),
                  Protocol.class.getName()),
          e);
    }
  }

  private static Constructor<? extends Protocol> constructorOf(Class<?> type) {
    int modifiers = type.getModifiers();
    if (!Protocol.class.isAssignableFrom(type)
        || !Modifier.isPublic(modifiers)
        || Modifier.isAbstract(modifiers)) {
      throw new IllegalArgumentException(
          "To be a protocol, %s must be a public, concrete class that implements %s."
              .formatted(type.getName(), Protocol.class.getName()));
    }
    try {
      return type.asSubclass(Protocol.class).getConstructor(int.class);
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(
          "To be a protocol, %s needs a public constructor that takes its process number as an int."
              .formatted(type.getName()),
          e);
    }
  }

  private static Protocol instantiate(Constructor<? extends Protocol> constructor, int process) {
    try {
      return constructor.newInstance(process);
    } catch (ReflectiveOperationException e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      throw new IllegalArgumentException(
          "Protocol %s could not be created for process %d: %s"
              .formatted(constructor.getName(), process, cause),
          e);
    }
  }

  private static String skipsCheckpointsOf(String safeForm) {
    return "it skips forced checkpoints that "
        + safeForm
        + " needs, so checkpoints can be useless (Garcia, Vieira and Buzato, section 4.2)";
  }
}
