package io.pekkocic.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contract on pekko-persistence-jdbc, which ignores lower bounds, and a real PostgreSQL. */
class PostgresStoreTest extends StoreContract {
  private static final String SCHEMA = "/schema/postgres/postgres-create-schema.sql";

  @TempDir static Path directory;
  private static EmbeddedPostgres.Builder server;
  private static EmbeddedPostgres postgres;
  private static TestPlugin plugin;

  @BeforeAll
  static void start() throws IOException, SQLException {
    PostgresBinaries binaries = PostgresBinaries.find();
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server =
          binaries
              .builder()
              .setDataDirectory(directory)
              .setCleanDataDirectory(false)
              .setPort(free.getLocalPort())
              .setPGStartupWait(Duration.ofMinutes(1))
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setServerConfig("unix_socket_directories", "")
              .setServerConfig("fsync", "on")
              .setServerConfig("synchronous_commit", "on");
    }
    postgres = server.start();
    try (InputStream schema = PostgresStoreTest.class.getResourceAsStream(SCHEMA);
        Connection connection = postgres.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      System.err.println(binaries.describe(connection.getMetaData().getDatabaseProductVersion()));
      statement.execute(new String(schema.readAllBytes(), UTF_8).replace(" CONCURRENTLY", ""));
    }
    plugin =
        new TestPlugin(
            "jdbc-snapshot-store",
            Map.of(
                "slick.profile", "slick.jdbc.PostgresProfile$",
                "slick.db.url", postgres.getJdbcUrl("postgres", "postgres"),
                "slick.db.connectionTimeout", 2000,
                "slick.db.validationTimeout", 1000,
                "slick.db.numThreads", 4,
                "slick.db.minConnections", 4,
                "slick.db.maxConnections", 4,
                "circuit-breaker.reset-timeout", "200ms"));
  }

  @AfterAll
  static void stop() throws IOException {
    plugin.close();
    postgres.close();
  }

  @Override
  Snapshots snapshots() {
    return plugin.snapshots();
  }

  @Override
  int largestValue() {
    return 64 << 20;
  }

  @Test
  void aSecondCoordinatorTakesOverFromTheFirst() throws IOException {
    try (OneNodeStore first = plugin.openShared();
        OneNodeStore second = plugin.openShared()) {
      long firstRun = first.open(0).run();
      first.commit(List.of(SharedModel.entry("large", 2 << 20), SharedModel.entry("small", 10)));

      assertThat(second.open(0).run()).isGreaterThan(firstRun);
      assertThatThrownBy(() -> first.commit(List.of(StoredEntry.empty("large"))))
          .isInstanceOf(CheckpointException.class);
      assertThat(second.find("large").member().state().bytes()).hasSize(2 << 20);
      second.commit(List.of(StoredEntry.empty("small")));
    }
    assertThat(group.recovered().members()).containsOnlyKeys("large");
  }

  @Test
  void commitsResumeAfterTheDatabaseRestarts() throws IOException {
    LineChanges first = Model.states(0, 8, 200, random);
    LineChanges second = Model.states(0, 1, 1, random);
    LineStore store = group.loaded();
    store.commit(first);

    postgres.close();
    try {
      assertThatIOException().isThrownBy(() -> store.commit(second));
      assertThatIOException().isThrownBy(group::recovered);
    } finally {
      postgres = server.start();
    }

    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreException(IOException.class)
        .until(() -> store.commit(second).line() > 2);
    assertRecovers(Model.EMPTY.after(first).after(second));
  }
}
