package io.pekkocic.tools.stores;

import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A store as the command line names it. Its {@code toString} is for messages, and has no secret.
 */
public sealed interface Store permits DirectoryStore, JdbcStore {

  /** Takes a directory or a JDBC URL. The table and the password are for the second. */
  static Store parse(String text, String table, Optional<String> password) {
    if (text.startsWith("jdbc:")) {
      return jdbc(text, table, password);
    }
    if (text.isBlank() || text.matches("(?is)(jdbc[:;]|[a-z][a-z0-9+.:-]+://).*")) {
      throw new IllegalArgumentException(
          "a store is a directory, or a URL that starts with jdbc:, as in jdbc:postgresql://HOST/DB?user=NAME.");
    }
    return directory(Path.of(text));
  }

  static Store directory(Path path) {
    return new DirectoryStore(path);
  }

  static Store jdbc(String url, String table, Optional<String> password) {
    return new JdbcStore(url, table, password);
  }

  /** Opens the store to read lines that a running group may clean up meanwhile. */
  ListedSnapshots openToRead() throws IOException;

  /** Opens the store to take or delete a savepoint, which a running group allows. */
  ListedSnapshots openToPin() throws IOException;

  /** Writes the lines, and creates the store if need be. After a failure, it is as it was. */
  List<LineCopy.Result> receive(List<LineCopy> copies) throws IOException;
}
