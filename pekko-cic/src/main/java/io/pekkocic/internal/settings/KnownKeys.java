package io.pekkocic.internal.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import io.pekkocic.CheckpointException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/** Refuses keys under {@code pekko.cic} that no {@code reference.conf} on the class path has. */
final class KnownKeys {
  static final String ROOT = "pekko.cic";

  private static final String GROUPS = "groups";

  /** Pekko reads a block that has one of these keys, and falls back on another for the rest. */
  private static final Map<String, String> FALLBACKS =
      Map.of(
          "class", "pekko.persistence.snapshot-store-plugin-fallback",
          "mailbox-type", "pekko.actor.default-mailbox");

  /** Where a walk began, and all that may be set there. */
  private record Scope(String path, ConfigObject known, String hint) {}

  private final List<String> faults = new ArrayList<>();

  private KnownKeys() {}

  static void check(Config systemConfig, ClassLoader loader) {
    // Not defaultReference: that takes in system properties, and so would know their misspellings.
    Config reference =
        ConfigFactory.parseResources(loader, "reference.conf")
            .resolve(ConfigResolveOptions.defaults().setAllowUnresolved(true));
    if (!reference.hasPath(ROOT) || !systemConfig.hasPath(ROOT + "." + GROUPS)) {
      throw new CheckpointException(
          "The defaults for pekko.cic are missing. If the application is one jar, make its build"
              + " append all reference.conf files to one another.");
    }
    KnownKeys keys = new KnownKeys();
    keys.checkAll(systemConfig.getObject(ROOT), reference);
    if (!keys.faults.isEmpty()) {
      throw new CheckpointException(String.join("\n", keys.faults));
    }
  }

  private void checkAll(ConfigObject given, Config reference) {
    ConfigObject forSystem = reference.getObject(ROOT);
    ConfigObject forGroup = forSystem.withoutKey(GROUPS).withoutKey("run-plain");
    for (var entry : reference.getObject(ROOT).entrySet()) {
      for (var fallback : FALLBACKS.entrySet()) {
        if (entry.getValue() instanceof ConfigObject block
            && block.containsKey(fallback.getKey())) {
          ConfigObject whole = block.withFallback(reference.getObject(fallback.getValue()));
          forSystem = forSystem.withValue(entry.getKey(), whole);
          forGroup = forGroup.withoutKey(entry.getKey());
        }
      }
    }
    // A library's reference.conf may set up groups; that does not make them the only ones.
    forSystem = forSystem.withValue(GROUPS, ConfigFactory.empty().root());
    walk(given, forSystem, List.of(), new Scope(ROOT, forSystem, ""));
    if (given.get(GROUPS) instanceof ConfigObject groups) {
      for (var group : new TreeMap<>(groups).entrySet()) {
        String path = ROOT + "." + ConfigUtil.joinPath(GROUPS, group.getKey());
        String hint = " A group's name needs quotes if it has a dot.";
        walk(group.getValue(), forGroup, List.of(), new Scope(path, forGroup, hint));
      }
    }
  }

  private void walk(ConfigValue given, ConfigValue known, List<String> keys, Scope scope) {
    if (!(known instanceof ConfigObject knownBlock)) {
      return;
    }
    if (!(given instanceof ConfigObject givenBlock)) {
      faults.add(
          "%s (%s) must be a block, with keys such as %s."
              .formatted(
                  pathOf(keys, scope),
                  given.origin().description(),
                  knownBlock.isEmpty() ? "names of yours" : new TreeSet<>(knownBlock.keySet())));
      return;
    }
    if (knownBlock.isEmpty()) {
      return; // An empty block in reference.conf is a map, whose keys are the user's.
    }
    for (var entry : new TreeMap<>(givenBlock).entrySet()) {
      ConfigValue knownChild = knownBlock.get(entry.getKey());
      if (knownChild == null) {
        refuse(entry.getValue(), append(keys, entry.getKey()), scope);
      } else {
        walk(entry.getValue(), knownChild, append(keys, entry.getKey()), scope);
      }
    }
  }

  private void refuse(ConfigValue given, List<String> keys, Scope scope) {
    if (given instanceof ConfigObject block && !block.isEmpty()) {
      new TreeMap<>(block).forEach((key, value) -> refuse(value, append(keys, key), scope));
      return;
    }
    String path = ConfigUtil.joinPath(keys);
    String nearest = nearest(path, scope.known());
    faults.add(
        "Unknown key %s (%s). Did you mean %s.%s?%s"
            .formatted(
                pathOf(keys, scope),
                given.origin().description(),
                scope.path(),
                nearest,
                path.endsWith("." + nearest) ? scope.hint() : ""));
  }

  /** A key in the wrong block is as likely as a misspelt one, so the last part counts as well. */
  private static String nearest(String path, ConfigObject known) {
    Comparator<String> byDistance =
        Comparator.comparingInt(
            key ->
                Spelling.distance(path, key)
                    + 2 * Spelling.distance(lastPart(path), lastPart(key)));
    List<String> keys = new ArrayList<>();
    collect(known, "", keys);
    return keys.stream().sorted().min(byDistance).orElseThrow();
  }

  private static void collect(ConfigValue value, String path, List<String> into) {
    if (value instanceof ConfigObject block && !block.isEmpty()) {
      for (String key : block.keySet()) {
        ConfigValue child = Objects.requireNonNull(block.get(key));
        collect(child, path.isEmpty() ? key : path + "." + key, into);
      }
    } else {
      into.add(path);
    }
  }

  private static String lastPart(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private static String pathOf(List<String> keys, Scope scope) {
    return keys.isEmpty() ? scope.path() : scope.path() + "." + ConfigUtil.joinPath(keys);
  }

  private static List<String> append(List<String> keys, String key) {
    List<String> longer = new ArrayList<>(keys);
    longer.add(key);
    return longer;
  }
}
