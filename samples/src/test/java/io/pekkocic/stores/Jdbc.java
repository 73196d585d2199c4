package io.pekkocic.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** Sets a database up for pekko-persistence-jdbc. */
final class Jdbc {
  private Jdbc() {}

  static Config store(String profile, String url) {
    return ConfigFactory.parseMap(
        Map.of(
            "pekko.cic.store.plugin",
            "jdbc-snapshot-store",
            "jdbc-snapshot-store.slick.profile",
            "slick.jdbc." + profile + "Profile$",
            "jdbc-snapshot-store.slick.db.url",
            url,
            "jdbc-snapshot-store.slick.db.numThreads",
            4,
            "jdbc-snapshot-store.slick.db.minConnections",
            4,
            "jdbc-snapshot-store.slick.db.maxConnections",
            4));
  }

  /** Creates the tables from the plugin's own script, unchanged. */
  static void createTables(String url, String dialect) throws IOException, SQLException {
    String script = "/schema/%s/%s-create-schema.sql".formatted(dialect, dialect);
    try (InputStream schema = Jdbc.class.getResourceAsStream(script)) {
      execute(url, new String(schema.readAllBytes(), UTF_8));
    }
  }

  static void execute(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
