package io.pekkocic.tools.inspect;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.Closeable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the snapshot table of pekko-persistence-jdbc, with no actor system. */
public final class SnapshotTable implements ListedSnapshots, Closeable {
  private static final Pattern TABLE_NAME = Pattern.compile("([A-Za-z_]\\w*\\.)?[A-Za-z_]\\w*");

  private final Connection connection;
  private final String table;

  private SnapshotTable(Connection connection, String table) {
    this.connection = connection;
    this.table = table;
  }

  /** Connects, with the driver's properties such as user and password. */
  public static SnapshotTable connect(String url, Properties properties, String table)
      throws IOException {
    if (!TABLE_NAME.matcher(table).matches()) {
      throw new IllegalArgumentException(
          "'" + table + "' is not a table's name. Give one such as snapshot or public.snapshot.");
    }
    try {
      return new SnapshotTable(DriverManager.getConnection(url, properties), table);
    } catch (SQLException e) {
      // The URL may hold a password.
      String reason = String.valueOf(e.getMessage()).replace(url, "that URL");
      throw new IOException("Cannot connect to the database: " + reason, e);
    }
  }

  @Override
  public Set<String> streams() throws IOException {
    String sql = "SELECT DISTINCT persistence_id FROM %s WHERE persistence_id LIKE 'cic-%%'";
    try (PreparedStatement query = connection.prepareStatement(sql.formatted(table));
        ResultSet rows = query.executeQuery()) {
      Set<String> streams = new HashSet<>();
      while (rows.next()) {
        streams.add(rows.getString(1));
      }
      return streams;
    } catch (SQLException e) {
      throw unreadable(e);
    }
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    String sql =
        """
        SELECT sequence_number, snapshot_payload FROM %1$s
        WHERE persistence_id = ? AND sequence_number = (
          SELECT MAX(sequence_number) FROM %1$s WHERE persistence_id = ? AND sequence_number <= ?)
        """;
    try (PreparedStatement query = connection.prepareStatement(sql.formatted(table))) {
      query.setString(1, stream);
      query.setString(2, stream);
      query.setLong(3, key);
      try (ResultSet row = query.executeQuery()) {
        return row.next()
            ? Optional.of(new Snapshot(stream, row.getLong(1), row.getBytes(2)))
            : Optional.empty();
      }
    } catch (SQLException e) {
      throw unreadable(e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      connection.close();
    } catch (SQLException e) {
      throw unreadable(e);
    }
  }

  private IOException unreadable(SQLException e) {
    return new IOException("Cannot read the table " + table + ": " + e.getMessage(), e);
  }
}
