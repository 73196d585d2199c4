package io.pekkocic.internal.store.plugin;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the config tells about a well-known plugin, where one process could not find it out by
 * trying.
 *
 * @param path the plugin's path in the actor system's {@code config}
 */
public record PluginSettings(Config config, String path) {
  private static final String FILES = "io.pekkocic.internal.store.FileSnapshotStore";
  private static final String PEKKO = "org.apache.pekko.persistence.";
  private static final String NONE = PEKKO + "snapshot.NoSnapshotStore";
  private static final String JDBC = PEKKO + "jdbc.snapshot.JdbcSnapshotStore";
  private static final String CASSANDRA = PEKKO + "cassandra.snapshot.CassandraSnapshotStore";

  private static final Map<String, String> NODE_LOCAL =
      Map.of(
          FILES,
          "it keeps files in a directory that only one process can use",
          PEKKO + "snapshot.local.LocalSnapshotStore",
          "it keeps files on one node's disk",
          NONE,
          "it stores nothing",
          PEKKO + "testkit.PersistenceTestKitSnapshotPlugin",
          "it keeps snapshots in one actor system's memory");

  private static final Set<String> QUORUMS = Set.of("QUORUM", "LOCAL_QUORUM", "EACH_QUORUM", "ALL");
  private static final Pattern H2_IN_MEMORY = Pattern.compile("jdbc:h2:((tcp|ssl)://[^/]*/)?mem:");
  private static final Pattern H2_WRITES_AT_ONCE = Pattern.compile("(?i)write_delay[= ]0(?!\\d)");
  private static final Pattern POSTGRES_WRITES_LATER =
      Pattern.compile("(?i)synchronous_commit(=|%3D)(off|false|no|0)");

  /** Says why other nodes cannot see what the plugin stores, if that is known to be so. */
  public Optional<String> whyNodeLocal() {
    if (isEmbeddedH2(jdbcUrl())) {
      return Optional.of("its H2 database is embedded in one process");
    }
    return Optional.ofNullable(NODE_LOCAL.get(type()));
  }

  /** Says how the plugin would lose acknowledged work, and what mends that. */
  Optional<String> whyUnsafe() {
    return switch (type()) {
      case NONE -> Optional.of("stores nothing. Set pekko.cic.store.plugin to another.");
      case JDBC -> whyWritesLate(jdbcUrl());
      case CASSANDRA -> whyReadsStale();
      default -> Optional.empty();
    };
  }

  boolean isFileStore() {
    return type().equals(FILES);
  }

  /** The plugin's config path, and its directory if it has one. */
  String description() {
    String directory = text(path + ".dir");
    return directory.isEmpty() ? path : path + " in " + directory;
  }

  private Optional<String> whyWritesLate(String url) {
    if (url.startsWith("jdbc:h2:")
        && !H2_IN_MEMORY.matcher(url).lookingAt()
        && !H2_WRITES_AT_ONCE.matcher(url).find()) {
      return Optional.of(
          "uses H2, which reports a write before it is in the file. Append ;WRITE_DELAY=0 to %s."
              .formatted(jdbcUrlKey()));
    }
    if (url.startsWith("jdbc:postgresql:") && POSTGRES_WRITES_LATER.matcher(url).find()) {
      return Optional.of(
          "lets PostgreSQL report a write before it is on disk. Remove synchronous_commit from %s."
              .formatted(jdbcUrlKey()));
    }
    return Optional.empty();
  }

  /** A read sees every write if both reach a quorum, or if either reaches all replicas. */
  private Optional<String> whyReadsStale() {
    String reads = consistency("read-profile");
    String writes = consistency("write-profile");
    if (reads.equals("ALL") || writes.equals("ALL")) {
      return Optional.empty();
    }
    if (QUORUMS.contains(reads) && QUORUMS.contains(writes)) {
      return Optional.empty();
    }
    return Optional.of(
        "reads at consistency %s and writes at %s, so it can miss acknowledged work. Set %s to QUORUM."
            .formatted(
                reads,
                writes,
                consistencyKey(QUORUMS.contains(reads) ? "write-profile" : "read-profile")));
  }

  private String consistency(String profile) {
    String level = text(consistencyKey(profile));
    level = level.isEmpty() ? text(driver() + ".basic.request.consistency") : level;
    return level.isEmpty() ? "LOCAL_ONE" : level.toUpperCase(Locale.ROOT);
  }

  private String consistencyKey(String profile) {
    return "%s.profiles.%s.basic.request.consistency"
        .formatted(driver(), text(path + "." + profile));
  }

  /** The driver's config path, which the Cassandra plugin names beside its snapshot section. */
  private String driver() {
    String named = text(path.replaceFirst("\\.snapshot$", "") + ".datastax-java-driver-config");
    return named.isEmpty() ? "datastax-java-driver" : named;
  }

  private String type() {
    return text(path + ".class");
  }

  private String jdbcUrl() {
    return type().equals(JDBC) ? text(jdbcUrlKey()) : "";
  }

  private String jdbcUrlKey() {
    String shared = text(path + ".use-shared-db");
    return shared.isEmpty()
        ? path + ".slick.db.url"
        : "pekko-persistence-jdbc.shared-databases." + shared + ".db.url";
  }

  private static boolean isEmbeddedH2(String url) {
    return url.startsWith("jdbc:h2:")
        && !url.startsWith("jdbc:h2:tcp:")
        && !url.startsWith("jdbc:h2:ssl:")
        && !url.toUpperCase(Locale.ROOT).contains(";AUTO_SERVER=TRUE");
  }

  /** A plugin that is not configured properly is reported when it starts. */
  private String text(String key) {
    try {
      return config.getString(key);
    } catch (ConfigException absent) {
      return "";
    }
  }
}
