package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Fields;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells which instances of one class are constants. It looks beside the class itself and, if the
 * class is compared by identity, beside the classes that hold the instance.
 */
final class ConstantFinder {
  private final Class<?> type;
  private final Constants own;
  private final boolean byIdentity;
  private final Map<Class<?>, Constants> byHolder = new ConcurrentHashMap<>();

  ConstantFinder(Class<?> type, Constants own) {
    this.type = type;
    this.own = own;
    this.byIdentity = !Fields.hasEquals(type) || CodeShape.isCode(type);
  }

  /** The name of the static final field that holds {@code value}, or null. */
  @Nullable String nameOf(Object value, List<Class<?>> holders) {
    String name = own.nameOf(value);
    for (int i = 0; byIdentity && name == null && i < holders.size(); i++) {
      name = beside(holders.get(i)).nameOf(value);
    }
    return name;
  }

  private Constants beside(Class<?> holder) {
    Constants known = byHolder.get(holder);
    if (known == null) {
      // Not computeIfAbsent: this starts users' classes, which may do anything.
      known = Constants.around(type, holder);
      byHolder.put(holder, known);
    }
    return known;
  }
}
