package io.pekkocic.tools.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It always takes the packaged binaries")
final class PostgresBinariesTest {
  private Path root;

  @BeforeEach
  void resolveRoot(@TempDir Path directory) throws IOException {
    root = directory.toRealPath();
  }

  @Test
  void thePathComesFirstAndItsLinksAreFollowed() throws IOException {
    server("debian/17/bin");
    Path real = server("opt/bin");
    Path linked = Files.createDirectory(root.resolve("linked"));
    Files.createSymbolicLink(linked.resolve("postgres"), real.resolve("postgres"));

    assertThat(find(Map.of("PATH", "/missing::" + linked))).isEqualTo(real);
  }

  @Test
  void debiansNewestWholeServerComesNext() throws IOException {
    Path client = programs("client", "initdb", "pg_ctl");
    server("debian/9.6/bin");
    server("debian/13/bin");
    Path newest = server("debian/15/bin");
    programs("debian/17/bin", "psql");

    assertThat(find(Map.of("PATH", client.toString()))).isEqualTo(newest);
  }

  @Test
  void aBareMachineGetsThePackagedBinaries() throws IOException {
    assertThat(find(Map.of())).isNull();
  }

  @Test
  void theEnvironmentMayChoose() throws IOException {
    server("debian/15/bin");
    Path own = server("my own");

    assertThat(find(Map.of("CIC_POSTGRES", own.toString()))).isEqualTo(own);
    assertThat(find(Map.of("CIC_POSTGRES", "packaged"))).isNull();
    assertThatThrownBy(() -> find(Map.of("CIC_POSTGRES", "pakaged")))
        .hasMessageContainingAll("CIC_POSTGRES is \"pakaged\"", "initdb", "\"packaged\"");
  }

  @Test
  void theInstalledServerIsTheOneThatRuns() throws IOException, SQLException {
    PostgresBinaries binaries = PostgresBinaries.find();
    assumeTrue(binaries.installedIn() != null, "No PostgreSQL is installed");

    assertThat(Path.of(askServer(binaries, "SELECT setting FROM pg_config WHERE name = 'BINDIR'")))
        .isEqualTo(binaries.installedIn());
  }

  @Test
  void thePackagedServerRunsToo() throws IOException, SQLException {
    PostgresBinaries found = PostgresBinaries.find();
    assumeTrue(found.installedIn() != null, "Every other test runs the packaged one");
    assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64"), "It is built for x86");

    assertThat(askServer(new PostgresBinaries(null), "SHOW server_version")).startsWith("14.");
  }

  @Test
  void theCoresTestsChooseInTheSameWay() throws IOException {
    List<String> ours =
        Files.readAllLines(
            Path.of("src/main/java/io/pekkocic/tools/postgres/PostgresBinaries.java"));
    List<String> copy =
        Files.readAllLines(
            Path.of("../pekko-cic/src/test/java/io/pekkocic/internal/store/PostgresBinaries.java"));

    assertThat(copy.subList(1, copy.size())).isEqualTo(ours.subList(1, ours.size()));
  }

  private String askServer(PostgresBinaries binaries, String query)
      throws IOException, SQLException {
    try (LocalPostgres postgres = LocalPostgres.start(root.resolve("data"), binaries);
        Connection connection = DriverManager.getConnection(postgres.url());
        Statement statement = connection.createStatement();
        ResultSet answer = statement.executeQuery(query)) {
      answer.next();
      return answer.getString(1);
    }
  }

  private Path find(Map<String, String> environment) throws IOException {
    return PostgresBinaries.find(environment, root.resolve("debian")).installedIn();
  }

  private Path server(String directory) throws IOException {
    return programs(directory, "initdb", "pg_ctl", "postgres");
  }

  private Path programs(String directory, String... names) throws IOException {
    Path bin = Files.createDirectories(root.resolve(directory));
    for (String name : names) {
      assertThat(Files.createFile(bin.resolve(name)).toFile().setExecutable(true)).isTrue();
    }
    return bin;
  }
}
