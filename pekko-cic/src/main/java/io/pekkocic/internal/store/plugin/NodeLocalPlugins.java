package io.pekkocic.internal.store.plugin;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Recognises snapshot store plugins whose snapshots other nodes cannot see. */
public final class NodeLocalPlugins {
  private static final String PEKKO = "org.apache.pekko.persistence.";
  private static final String JDBC = PEKKO + "jdbc.snapshot.JdbcSnapshotStore";
  private static final Map<String, String> BY_CLASS =
      Map.of(
          "io.pekkocic.internal.store.FileSnapshotStore",
          "it keeps files in a directory that only one process can use",
          PEKKO + "snapshot.local.LocalSnapshotStore",
          "it keeps files on one node's disk",
          PEKKO + "snapshot.NoSnapshotStore",
          "it stores nothing",
          PEKKO + "testkit.PersistenceTestKitSnapshotPlugin",
          "it keeps snapshots in one actor system's memory");

  private NodeLocalPlugins() {}

  public static Optional<String> why(Config config, String plugin) {
    String type = text(config, plugin + ".class");
    if (type.equals(JDBC) && isEmbeddedH2(jdbcUrl(config, plugin))) {
      return Optional.of("its H2 database is embedded in one process");
    }
    return Optional.ofNullable(BY_CLASS.get(type));
  }

  private static String jdbcUrl(Config config, String plugin) {
    String shared = text(config, plugin + ".use-shared-db");
    return shared.isEmpty()
        ? text(config, plugin + ".slick.db.url")
        : text(config, "pekko-persistence-jdbc.shared-databases." + shared + ".db.url");
  }

  private static boolean isEmbeddedH2(String url) {
    return url.startsWith("jdbc:h2:")
        && !url.startsWith("jdbc:h2:tcp:")
        && !url.startsWith("jdbc:h2:ssl:")
        && !url.toUpperCase(Locale.ROOT).contains(";AUTO_SERVER=TRUE");
  }

  /** A plugin that is not configured properly is reported when it starts. */
  private static String text(Config config, String path) {
    try {
      return config.getString(path);
    } catch (ConfigException absent) {
      return "";
    }
  }
}
