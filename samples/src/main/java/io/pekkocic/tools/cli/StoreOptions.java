package io.pekkocic.tools.cli;

import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.stores.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that the operator's commands share: which table, and which group. */
final class StoreOptions {
  static final String PASSWORD = "CIC_JDBC_PASSWORD";
  static final String STORE =
      "A directory, or a URL such as jdbc:postgresql://HOST/DB?user=NAME."
          + " A password may be in the environment variable "
          + PASSWORD
          + ".";

  @Option(names = "--table", paramLabel = "NAME", description = "The database's snapshot table.")
  private String table = "snapshot";

  @Option(names = "--group", paramLabel = "NAME", description = "Only this group.")
  private @Nullable String group;

  String table() {
    return table;
  }

  static Optional<String> password() {
    return Optional.ofNullable(System.getenv(PASSWORD));
  }

  /** Returns the line that {@code --line} names, or nothing for the newest. */
  static Optional<LineChoice> line(@Nullable String text) {
    return Optional.ofNullable(text).filter(it -> !it.equals("newest")).map(LineChoice::new);
  }

  Store store(String text) {
    return Store.parse(text, table, password());
  }

  /** Lists the lines of the chosen group, or of all. */
  List<StoredGroup> groups(ListedSnapshots open, Store store) throws IOException {
    List<StoredGroup> groups = new ArrayList<>();
    for (Streams streams : Streams.among(open.streams())) {
      if (group == null || Streams.of(group).prefix().equals(streams.prefix())) {
        groups.add(StoredGroup.read(open, streams));
      }
    }
    if (groups.isEmpty()) {
      throw new RefusalException(
          group == null
              ? store + " holds no group. Name the store that the actor system is set to use."
              : "%s holds no group %s. Run cic inspect without --group to see all."
                  .formatted(store, Json.write(group)));
    }
    return groups;
  }

  static StoredGroup only(List<StoredGroup> groups) {
    if (groups.size() > 1) {
      throw new RefusalException(
          "the store holds several groups, %s. Choose one with --group."
              .formatted(Json.write(groups.stream().map(StoredGroup::name).toList())));
    }
    return groups.get(0);
  }
}
