package io.pekkocic.internal.codec.graph;

import io.pekkocic.internal.codec.fidelity.Constants;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import org.jspecify.annotations.Nullable;

/**
 * A lambda, an instance of an anonymous class, or a bare {@code Object}. The first two have no name
 * that outlives a recompile, so they are stored only as the constant that holds them.
 */
final class CodeShape implements Shape {
  private final Class<?> type;
  private final Class<?> owner;
  private final ConstantFinder constants;

  CodeShape(Class<?> type, Place place) {
    this.type = type;
    this.owner = place.owner();
    this.constants = new ConstantFinder(type, Constants.around(type, owner));
  }

  static boolean isCode(Class<?> type) {
    return type.isHidden() || type.isAnonymousClass();
  }

  /** Whether the stored form says its type, which code must not. */
  boolean isNamed() {
    return type == Object.class;
  }

  @Override
  public @Nullable String constantName(Object value, GraphWriter out) {
    String name = constants.nameOf(value, out.holders());
    if (name != null || type == Object.class) {
      return name;
    }
    boolean hasHome = !Fields.isJdk(owner) && owner != type;
    throw new UnstorableValue(
        "",
        "a lambda or an anonymous class cannot be found again in a new JVM",
        "Use a record, an enum or a static class that holds its data"
            + (hasHome ? ", or keep it in a static final field of " + owner.getName() + "." : "."));
  }

  @Override
  public void write(Object value, GraphWriter out) {
    if (constants.nameOf(value, out.holders()) != null) {
      out.cbor.nothing();
    } else {
      out.cbor.startObject();
      out.cbor.end();
    }
  }

  @Override
  public Object read(Stored stored, GraphReader in) {
    return new Object();
  }

  static Object find(String constant, Place place, ClassLoader loader) {
    Object found = Constants.find(constant, Object.class, loader);
    if (found == null || !place.accepts(found.getClass())) {
      throw new UnstorableValue(
          "", "the constant " + constant + " is gone", "Put that static final field back.");
    }
    return found;
  }
}
