package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.pekkocic.internal.codec.cbor.Markers;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.jackson.SealedTypes;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored names of the classes in one place. A case of a sealed type has its simple name, a
 * subtype that Jackson knows has Jackson's, the JDK's common types have short ones, and any other
 * class has its full name.
 */
final class TypeNames {
  private static final String ESCAPE = "class ";

  private final ClassLoader loader;
  private final Map<Class<?>, String> cases = new HashMap<>();
  private final Map<String, Class<?>> byName = new HashMap<>();
  private final @Nullable JsonTypeInfo info;
  private final boolean jacksons;
  private final String key;

  TypeNames(Class<?> declared, Annotations annotations, ClassLoader loader) {
    this.loader = loader;
    boolean users = !Fields.isJdk(declared) && !declared.isArray() && !Shapes.isBuiltIn(declared);
    jacksons = users && annotations.whyJacksons(declared) != null;
    info = users && !jacksons ? Annotations.typeInfoOf(declared) : null;
    if (info != null) {
      key = info.property().isEmpty() ? info.use().getDefaultPropertyName() : info.property();
      if (info.use() == JsonTypeInfo.Id.NAME) {
        cases.putAll(annotations.subtypeNames(declared));
      }
    } else {
      key = Markers.TYPE;
      if (users && declared.isSealed() && !declared.isEnum()) {
        cases.putAll(SealedTypes.namesOfCases(declared));
      }
    }
    cases.forEach((type, name) -> byName.put(name, type));
  }

  /** The key under which an object with fields has its type. */
  String key() {
    return key;
  }

  boolean alwaysWritten() {
    return info != null;
  }

  boolean isJacksons() {
    return jacksons;
  }

  /** Whether a value with no fields is stored as a pair of its type and itself, as by Jackson. */
  boolean usesPairs() {
    return !jacksons && (info != null || !cases.isEmpty());
  }

  String of(Class<?> type) {
    String name = cases.containsKey(type) ? cases.get(type) : Shapes.builtInName(type);
    if (name != null) {
      return name;
    }
    name = type.getName();
    boolean taken = byName.containsKey(name) || Shapes.builtInNamed(name) != null;
    return taken ? ESCAPE + name : name;
  }

  Class<?> resolve(String name) {
    Class<?> known = byName.containsKey(name) ? byName.get(name) : Shapes.builtInNamed(name);
    return known != null
        ? known
        : load(name.startsWith(ESCAPE) ? name.substring(ESCAPE.length()) : name, loader);
  }

  static Class<?> load(String name, ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw UnstorableValue.misfit("the class " + name + " is not on the class path");
    }
  }
}
