package io.pekkocic.internal.codec.graph;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * Passes a record's components through its constructor, as reading it will. The steps are composed
 * as one method handle, so for a constructor that only assigns, the JIT leaves next to nothing.
 */
final class ConstructorTrial {
  /** From the record to the copy if that differs, and else to null. */
  private final MethodHandle trial;

  /**
   * Composes the trial.
   *
   * @param stored for each parameter its field, or null if that is not stored
   * @param defaults what to pass for those that are not stored
   */
  ConstructorTrial(
      Constructor<?> canonical, @Nullable Field[] stored, @Nullable Object[] defaults) {
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      Class<?> type = canonical.getDeclaringClass();
      // Both take the copy and the record.
      MethodHandle differs = MethodHandles.dropArguments(MethodHandles.identity(type), 1, type);
      MethodHandle compare = MethodHandles.empty(differs.type());
      MethodHandle copy = lookup.unreflectConstructor(canonical).asFixedArity();
      for (int i = stored.length - 1; i >= 0; i--) {
        Field field = stored[i];
        if (field == null) {
          copy = MethodHandles.insertArguments(copy, i, new Object[] {defaults[i]});
        } else {
          MethodHandle get = lookup.unreflectGetter(field);
          copy = MethodHandles.filterArguments(copy, i, get);
          MethodHandle same = MethodHandles.filterArguments(sameAs(field.getType()), 0, get, get);
          compare = MethodHandles.guardWithTest(same, compare, differs);
        }
      }
      int[] allFromRecord = new int[copy.type().parameterCount()];
      copy = MethodHandles.permuteArguments(copy, MethodType.methodType(type, type), allFromRecord);
      trial = MethodHandles.foldArguments(compare, copy).asType(MethodType.genericMethodType(1));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(canonical + " and its fields were made accessible", e);
    }
  }

  /** Returns the copy, or null if it has the very components that the record has. */
  @Nullable Object copyIfDifferent(Object value) throws InvocationTargetException {
    try {
      return (Object) trial.invokeExact(value);
    } catch (Throwable e) {
      throw new InvocationTargetException(e);
    }
  }

  private static MethodHandle sameAs(Class<?> type) throws ReflectiveOperationException {
    Class<?> wide;
    if (type == float.class || type == double.class) {
      wide = double.class;
    } else {
      wide = type.isPrimitive() ? long.class : Object.class;
    }
    return MethodHandles.explicitCastArguments(
        MethodHandles.lookup()
            .findStatic(
                ConstructorTrial.class, "same", MethodType.methodType(boolean.class, wide, wide)),
        MethodType.methodType(boolean.class, type, type));
  }

  static boolean same(long a, long b) {
    return a == b;
  }

  static boolean same(double a, double b) {
    return Double.compare(a, b) == 0;
  }

  @SuppressWarnings("ReferenceEquality")
  static boolean same(@Nullable Object a, @Nullable Object b) {
    return a == b;
  }
}
