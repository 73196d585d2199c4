package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one run keeps its state.
 *
 * @param url of a PostgreSQL database, or null for the directory
 */
public record Storage(String directory, @Nullable String url) {
  private static final String SIZE =
      "SELECT sum(pg_total_relation_size(name::regclass))"
          + " FROM unnest(ARRAY['event_journal', 'snapshot', 'durable_state']) AS name";

  /** Returns the settings that make this the store. */
  public Config config() {
    return url == null
        ? ConfigFactory.parseMap(Map.of("pekko.cic.file-store.dir", directory))
        : LocalPostgres.config(url + "&reWriteBatchedInserts=true");
  }

  /** Returns the database's port. */
  public int port() {
    return URI.create(Objects.requireNonNull(url).substring("jdbc:".length())).getPort();
  }

  /** Returns the same database, as reached through a relay on this port. */
  public Storage onPort(int relay) {
    return new Storage(
        directory, Objects.requireNonNull(url).replace(":" + port() + "/", ":" + relay + "/"));
  }

  /** Returns how much room the store takes. */
  public long bytes() throws IOException {
    if (url == null) {
      return bytes(new File(directory));
    }
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet size = statement.executeQuery(SIZE)) {
      size.next();
      return size.getLong(1);
    } catch (SQLException e) {
      throw new IOException("Cannot measure the database: " + e.getMessage(), e);
    }
  }

  private static long bytes(File file) {
    // A file that the store deletes meanwhile has length 0.
    File[] children = file.listFiles();
    return children == null ? file.length() : Stream.of(children).mapToLong(Storage::bytes).sum();
  }

  /** Empties the store, and leaves the database no work to do during the next run. */
  public void clear() throws IOException {
    if (url == null) {
      delete(Path.of(directory));
      return;
    }
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("TRUNCATE event_journal, event_tag, snapshot, durable_state");
      statement.execute("CHECKPOINT");
    } catch (SQLException e) {
      throw new IOException("Cannot empty the database: " + e.getMessage(), e);
    }
  }

  static void delete(Path directory) throws IOException {
    if (Files.exists(directory)) {
      try (Stream<Path> paths = Files.walk(directory)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }
}
