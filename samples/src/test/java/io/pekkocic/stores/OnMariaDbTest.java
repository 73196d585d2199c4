package io.pekkocic.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.typesafe.config.Config;
import io.pekkocic.testkit.StoreConformance;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** On the plugin's own schema, whose BLOB holds 64 kB. Skipped if MariaDB is not installed. */
final class OnMariaDbTest extends RealStore {
  private static Process server;
  private static String url;

  @BeforeAll
  static void start(@TempDir Path directory) throws Exception {
    Optional<Path> daemon = installed("mariadbd");
    Optional<Path> installer = installed("mariadb-install-db");
    assumeTrue(daemon.isPresent() && installer.isPresent(), "MariaDB is not installed");
    String home = "--basedir=" + daemon.get().toRealPath().getParent().getParent();
    assertThat(run(directory, installer.get(), home).waitFor()).isZero();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    server =
        run(
            directory,
            daemon.get(),
            home,
            "--bind-address=127.0.0.1",
            "--port=" + port,
            "--socket=" + directory.resolve("socket"),
            "--skip-grant-tables");
    Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
    url = "jdbc:mariadb://127.0.0.1:" + port + "/cic?createDatabaseIfNotExist=true";
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .untilAsserted(() -> Jdbc.execute(url, "SELECT 1"));
    Jdbc.createTables(url + "&allowMultiQueries=true", "mysql");
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      server.destroyForcibly().onExit().join();
    }
  }

  @Override
  Config emptyStore() throws SQLException {
    Jdbc.execute(url, "DELETE FROM snapshot");
    return Jdbc.store("MySQL", url);
  }

  /** Outside strict mode the server cuts a long value short, and reports success. */
  @TestFactory
  Stream<DynamicTest> conformsWhereValuesAreCutShort() {
    return StoreConformance.tests(
        Jdbc.store("MySQL", url + "&jdbcCompliantTruncation=false&sessionVariables=sql_mode=''"));
  }

  private static Process run(Path directory, Path program, String... options) throws IOException {
    List<String> command = new ArrayList<>(List.of(program.toString(), "--no-defaults"));
    command.add("--datadir=" + directory.resolve("data"));
    command.add("--user=" + System.getProperty("user.name"));
    command.addAll(List.of(options));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve(program.getFileName() + ".log").toFile())
        .start();
  }

  private static Optional<Path> installed(String program) {
    return Stream.concat(
            Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
        .map(directory -> Path.of(directory, program))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
