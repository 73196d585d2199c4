package io.pekkocic.tools.stores;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Reads and writes rows as pekko-persistence-jdbc does, over one connection. */
final class SnapshotTable implements ListedSnapshots {
  /** The id of Pekko's serializer for byte arrays. */
  private static final int BYTES = 4;

  /** The states in which PostgreSQL, MySQL and H2 report a table that does not exist. */
  private static final Set<String> NO_SUCH_TABLE = Set.of("42P01", "42S02", "42S04");

  private final Connection connection;
  private final String table;
  private int maxBytes = Integer.MAX_VALUE;

  SnapshotTable(Connection connection, String table) {
    this.connection = connection;
    this.table = table;
  }

  /** From now on, reads see the table as it was at the first of them. */
  synchronized void freeze() throws IOException {
    try {
      connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      connection.setReadOnly(true);
      connection.setAutoCommit(false);
    } catch (SQLException e) {
      throw failure("read", e);
    }
  }

  /** Returns true if it created the table. */
  synchronized boolean createIfMissing() throws IOException {
    try (Statement statement = connection.createStatement();
        ResultSet none =
            statement.executeQuery("SELECT snapshot_payload FROM " + table + " WHERE 1 = 0")) {
      int size = none.getMetaData().getPrecision(1);
      maxBytes = size > Snapshot.FRAME_BYTES ? size : maxBytes;
      return false;
    } catch (SQLException e) {
      if (!NO_SUCH_TABLE.contains(String.valueOf(e.getSQLState()))) {
        throw failure("read", e);
      }
    }
    create();
    return true;
  }

  private void create() throws IOException {
    try (Statement statement = connection.createStatement()) {
      String bytes =
          switch (connection.getMetaData().getDatabaseProductName()) {
            case "PostgreSQL" -> "BYTEA";
            case "MySQL", "MariaDB" -> "LONGBLOB";
            default -> "BLOB";
          };
      statement.execute(
          """
          CREATE TABLE %1$s (
            persistence_id VARCHAR(255) NOT NULL,
            sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL,
            snapshot_ser_id INTEGER NOT NULL,
            snapshot_ser_manifest VARCHAR(255) NOT NULL,
            snapshot_payload %2$s NOT NULL,
            meta_ser_id INTEGER,
            meta_ser_manifest VARCHAR(255),
            meta_payload %2$s,
            PRIMARY KEY (persistence_id, sequence_number))
          """
              .formatted(table, bytes));
    } catch (SQLException e) {
      throw failure("create", e);
    }
  }

  synchronized void dropIfEmpty() {
    try (Statement statement = connection.createStatement()) {
      try (ResultSet count = statement.executeQuery("SELECT COUNT(*) FROM " + table)) {
        if (!count.next() || count.getLong(1) > 0) {
          return;
        }
      }
      statement.execute("DROP TABLE " + table);
    } catch (SQLException unreachable) {
      // An empty table does no harm, and the failure of the copy is the one to report.
    }
  }

  @Override
  public synchronized Set<String> streams() throws IOException {
    String sql = "SELECT DISTINCT persistence_id FROM %s WHERE persistence_id LIKE 'cic-%%'";
    try (PreparedStatement query = prepare(sql);
        ResultSet rows = query.executeQuery()) {
      Set<String> streams = new HashSet<>();
      while (rows.next()) {
        streams.add(rows.getString(1));
      }
      return streams;
    } catch (SQLException e) {
      throw failure("read", e);
    }
  }

  @Override
  public synchronized Optional<Snapshot> floor(String stream, long key) throws IOException {
    String sql =
        """
        SELECT sequence_number, snapshot_payload FROM %1$s
        WHERE persistence_id = ? AND sequence_number = (
          SELECT MAX(sequence_number) FROM %1$s WHERE persistence_id = ? AND sequence_number <= ?)
        """;
    try (PreparedStatement query = prepare(sql, stream, stream, key);
        ResultSet row = query.executeQuery()) {
      return row.next()
          ? Optional.of(new Snapshot(stream, row.getLong(1), row.getBytes(2)))
          : Optional.empty();
    } catch (SQLException e) {
      throw failure("read", e);
    }
  }

  /** A frozen table holds everything. */
  @Override
  public boolean hold(String stream, long key) {
    return true;
  }

  @Override
  public synchronized int roomFor(int wanted) {
    return Math.min(wanted, maxBytes);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    change(
        """
        INSERT INTO %s (persistence_id, sequence_number, created,
          snapshot_ser_id, snapshot_ser_manifest, snapshot_payload) VALUES (?, ?, ?, ?, '', ?)
        """,
        snapshot.stream(), snapshot.key(), System.currentTimeMillis(), BYTES, snapshot.bytes());
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    change("DELETE FROM %s WHERE persistence_id = ? AND sequence_number = ?", stream, key);
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    change("DELETE FROM %s WHERE persistence_id = ? AND sequence_number <= ?", stream, key);
  }

  @Override
  public synchronized void close() throws IOException {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure("close", e);
    }
  }

  /** The first sentence of what the driver says. */
  static String reasonOf(SQLException e) {
    String reason = String.valueOf(e.getMessage()).replaceFirst("(?s)(\\.?\\R|\\. |\\.$).*", "");
    return e.getCause() instanceof UnknownHostException ? "its host is unknown" : reason;
  }

  private synchronized void change(String sql, Object... values) throws IOException {
    try (PreparedStatement change = prepare(sql, values)) {
      change.executeUpdate();
    } catch (SQLException e) {
      throw failure("write to", e);
    }
  }

  private PreparedStatement prepare(String sql, Object... values) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql.formatted(table));
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  private IOException failure(String verb, SQLException e) {
    return new IOException("Cannot %s the table %s: %s.".formatted(verb, table, reasonOf(e)), e);
  }
}
