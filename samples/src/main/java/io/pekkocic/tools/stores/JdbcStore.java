package io.pekkocic.tools.stores;

import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;

/** The snapshot table of pekko-persistence-jdbc. */
record JdbcStore(String url, String table, Optional<String> password) implements Store {
  private static final Pattern TABLE_NAME = Pattern.compile("([A-Za-z_]\\w*\\.)?[A-Za-z_]\\w*");

  /** The driver logs a URL that it cannot parse, with any password in it. */
  private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

  JdbcStore {
    if (!TABLE_NAME.matcher(table).matches()) {
      throw new IllegalArgumentException(
          "'" + table + "' is not a table's name. Give one such as snapshot or public.snapshot.");
    }
  }

  @Override
  public ListedSnapshots openToRead() throws IOException {
    SnapshotTable rows = connect();
    try {
      rows.freeze();
      return rows;
    } catch (IOException e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public ListedSnapshots openToPin() throws IOException {
    return connect();
  }

  @Override
  public List<LineCopy.Result> receive(List<LineCopy> copies) throws IOException {
    try (SnapshotTable target = connect()) {
      boolean created = target.createIfMissing();
      try {
        // A cluster may use the table, and reads a block to find a member.
        return LineCopy.write(copies, target, toString(), StoreTuning.SHARED);
      } catch (IOException | RuntimeException e) {
        if (created) {
          target.dropIfEmpty();
        }
        throw e;
      }
    }
  }

  private SnapshotTable connect() throws IOException {
    DRIVER_LOG.setLevel(Level.OFF);
    Properties properties = new Properties();
    password.ifPresent(it -> properties.put("password", it));
    try {
      return new SnapshotTable(DriverManager.getConnection(url, properties), table);
    } catch (SQLException e) {
      String reason = SnapshotTable.reasonOf(e).replace(url, "that URL");
      throw new IOException(
          "Cannot connect to %s: %s. Check the URL and the password.".formatted(database(), reason),
          e);
    }
  }

  /** The URL without the parts that may hold a password. */
  private String database() {
    return url.replaceFirst("(?s)(?<=//)[^?;]*@|(?<=:)[^:/?;]*/[^?;]*@", "")
        .replaceFirst("(?s)[?;&].*", "");
  }

  @Override
  public String toString() {
    return "the table " + table + " in " + database();
  }
}
