package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.Config;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.apache.pekko.serialization.jackson.JacksonObjectMapperProvider;
import org.jspecify.annotations.Nullable;

/**
 * The manifests of one Jackson binding, in Pekko's form: the name of the class and, if it has a
 * migration, {@code #} and the version.
 */
final class Manifests {

  /** Types that are read through their public face, whatever class implements them. */
  private static final List<Class<?>> FACES =
      List.of(ActorRef.class, org.apache.pekko.actor.ActorRef.class, ZoneId.class);

  /** What to read stored bytes as, and the migration that they must pass first. */
  record Target(String className, @Nullable UnaryOperator<JsonNode> migration) {}

  private final ClassLoader loader;
  private final Map<String, JacksonMigration> migrations = new HashMap<>();
  private final @Nullable Class<?> onlyType;
  private final Map<Class<?>, String> manifests = new ConcurrentHashMap<>();
  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();
  private final Map<String, Target> targets = new ConcurrentHashMap<>();

  Manifests(ExtendedActorSystem system, String binding, List<Class<?>> boundTypes) {
    loader = system.dynamicAccess().classLoader();
    Config config =
        JacksonObjectMapperProvider.configForBinding(binding, system.settings().config());
    config
        .getObject("migrations")
        .unwrapped()
        .forEach((type, migration) -> migrations.put(type, instantiate(String.valueOf(migration))));
    onlyType = config.getBoolean("type-in-manifest") ? null : onlyType(config, boundTypes);
  }

  String of(Class<?> type) {
    String known = manifests.get(type);
    return known != null ? known : manifests.computeIfAbsent(type, this::describe);
  }

  Target targetOf(String manifest) {
    return targets.computeIfAbsent(manifest, this::resolve);
  }

  private String describe(Class<?> type) {
    String name = readAs(type).getName();
    return name + versionOf(name);
  }

  /** What follows the name of a class in its manifest. */
  String versionOf(String className) {
    JacksonMigration migration = migrations.get(className);
    return migration == null ? "" : "#" + migration.currentVersion();
  }

  Class<?> classOf(Target target) {
    return classes.computeIfAbsent(target.className(), this::load);
  }

  boolean canLoad(Target target) {
    try {
      classOf(target);
      return true;
    } catch (UnstorableValue gone) {
      return false;
    }
  }

  private Class<?> readAs(Class<?> type) {
    if (onlyType != null) {
      return onlyType;
    }
    Class<?> parent = type.getSuperclass();
    if (parent != null && parent.isEnum()) {
      return parent; // A constant with a body.
    }
    return FACES.stream().filter(face -> face.isAssignableFrom(type)).findFirst().orElse(type);
  }

  private Target resolve(String manifest) {
    int hash = manifest.lastIndexOf('#');
    String name = hash < 0 ? manifest : manifest.substring(0, hash);
    int version = hash < 0 ? 1 : Integer.parseInt(manifest.substring(hash + 1));
    JacksonMigration migration = migrations.get(name);
    int newest = migration == null ? 1 : migration.supportedForwardVersion();
    if (version > newest) {
      throw new UnstorableValue(
          "",
          "it was stored at version %d, and this program knows only versions up to %d"
              .formatted(version, newest),
          "Run the program that stored it, or configure a JacksonMigration that reads it.");
    }
    if (migration == null || version == migration.currentVersion()) {
      return new Target(name, null);
    }
    return new Target(
        migration.transformClassName(version, name), json -> migration.transform(version, json));
  }

  private @Nullable Class<?> onlyType(Config config, List<Class<?>> boundTypes) {
    String name = config.getString("deserialization-type");
    if (!name.isEmpty()) {
      return load(name);
    }
    return boundTypes.size() == 1 ? boundTypes.get(0) : null;
  }

  private Class<?> load(String name) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new UnstorableValue(
          "", "the class " + name + " is not on the class path", UnstorableValue.MIGRATE);
    }
  }

  private JacksonMigration instantiate(String name) {
    try {
      var constructor =
          Class.forName(name, true, loader)
              .asSubclass(JacksonMigration.class)
              .getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new UnstorableValue(
          "",
          "the migration " + name + " cannot be created (" + e + ")",
          "Name a JacksonMigration whose constructor has no parameters.");
    }
  }
}
