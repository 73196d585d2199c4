package io.pekkocic.tools.cli;

import static io.pekkocic.tools.cli.StoreFixtures.BANK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged {@code cic-ops.jar}, in a heap of 256 MB. */
class OperatorJarIT {
  private static final Path JAR = Path.of("target/cic-ops.jar");
  private static final String GROUP = "default";
  private static final int MEMBERS = 500_000;

  @TempDir private Path dir;

  @Test
  void isSmallAndHasAllThatItsCommandsNeed() throws Exception {
    Path to = dir.resolve("to");
    Path state = dir.resolve("state.json");
    Files.writeString(state, done("inspect", "--dir", BANK, "--member", "terms", "--json").out());

    done("copy", "--from", BANK, "--to", to, "--set-state=terms=" + state, "--rename", "t", "T");
    done("savepoint", "noon", "--store", to);
    CicRun badUrl = run(java("inspect", "--jdbc", "jdbc:postgresql://127.0.0.1:x/db"));

    assertThat(done("inspect", "--dir", to, "--state").out()).contains("noon", "Terms", "balance");
    assertThat(badUrl.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(badUrl.err()).hasLineCount(1).doesNotContain("No suitable driver");
    assertThat(Files.size(JAR)).isLessThan(10 << 20);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCopyThatRunsOutOfRoomOrIsKilledStartsNothingAndCanBeRunAgain() throws Exception {
    Path from = dir.resolve("from");
    Path to = dir.resolve("to");
    StoreFixtures.open(
        from, GROUP, store -> store.commit(StoreFixtures.states(0, 2_000, 20_000, new Random(1))));
    Object[] copy = {"copy", "--from", from, "--to", to};

    ProcessBuilder cramped = java(copy);
    cramped.command().addAll(0, List.of("sh", "-c", "ulimit -f 100; exec \"$@\"", "sh"));
    CicRun noRoom = run(cramped);
    assertThat(noRoom.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(noRoom.err()).contains("nothing was copied").hasLineCount(1);
    assertThat(to).doesNotExist();

    Process killed = java(copy).start();
    while (killed.isAlive() && !hasPieces(to)) {
      Thread.sleep(1);
    }
    killed.destroyForcibly().waitFor();
    assertThatThrownBy(() -> StoreFixtures.open(to, GROUP, store -> {}))
        .hasMessageContaining("broken off");

    assertThat(done(copy).out()).contains("Members: 2,000");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void resultsThatMeetAFullDiskAreNoSuccess() throws Exception {
    CicRun run = run(java("inspect", "--dir", BANK).redirectOutput(new File("/dev/full")));

    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains("could not be written").hasLineCount(1);
  }

  @Test
  @EnabledIfSystemProperty(named = "pekkocic.long", matches = "true")
  void inspectsAndRenamesFiveGigabytes() throws Exception {
    Path from = fiveGigabytes();
    Path renamed = dir.resolve("renamed");

    assertThat(done("inspect", "--dir", from, "--json").json().get("members")).hasSize(MEMBERS);
    done("copy", "--from", from, "--to", renamed, "--rename", "member-", "m/");

    assertThat(stateOf("m/123456", renamed)).isEqualTo(stateOf("member-123456", from));
  }

  @Test
  @EnabledIfSystemProperty(named = "pekkocic.long", matches = "true")
  void copiesFiveGigabytesToPostgresAndBack() throws Exception {
    Path from = fiveGigabytes();
    Path back = dir.resolve("back");

    try (LocalPostgres postgres = LocalPostgres.start(Files.createDirectory(dir.resolve("db")))) {
      done("copy", "--from", from, "--to", postgres.url());
      CicRun copied = done("copy", "--from", postgres.url(), "--to", back, "--json");
      assertThat(copied.json().get("members").asInt()).isEqualTo(MEMBERS);
    }

    assertThat(stateOf("member-123456", back)).isEqualTo(stateOf("member-123456", from));
  }

  /** A test that uses this needs about 20 GB of temporary space. */
  private Path fiveGigabytes() throws Exception {
    Path directory = dir.resolve("from");
    Random random = new Random(1);
    int perCommit = MEMBERS / 25;
    StoreFixtures.open(
        directory,
        GROUP,
        store -> {
          for (int first = 0; first < MEMBERS; first += perCommit) {
            store.commit(StoreFixtures.states(first, first + perCommit, 10_000, random));
          }
        });
    return directory;
  }

  private String stateOf(String id, Path store) throws Exception {
    CicRun run = done("inspect", "--dir", store, "--member", id, "--json");
    return run.json().findValue("base64").asText();
  }

  private static boolean hasPieces(Path store) throws IOException {
    try (Stream<Path> files = Files.exists(store) ? Files.list(store) : Stream.empty()) {
      return files.anyMatch(file -> file.toString().contains("-pieces."));
    }
  }

  private CicRun done(Object... args) throws Exception {
    long start = System.nanoTime();
    CicRun run = run(java(args));
    assertThat(run.status()).as(run.err()).isZero();
    System.out.printf("%.1f s: %s%n", (System.nanoTime() - start) / 1e9, Arrays.toString(args));
    return run;
  }

  private CicRun run(ProcessBuilder command) throws IOException, InterruptedException {
    Path err = dir.resolve("err");
    Process process = command.redirectError(err.toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new CicRun(process.waitFor(), out, Files.readString(err));
  }

  private static ProcessBuilder java(Object... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(List.of(java, "-Xmx256m", "-XX:-UsePerfData", "-jar", JAR.toString()));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command);
    // The JVM would announce these on standard error.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return builder;
  }
}
