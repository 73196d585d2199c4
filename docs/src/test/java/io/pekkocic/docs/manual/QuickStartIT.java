package io.pekkocic.docs.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Meets the packaged jars as a new user would, with nothing but the quick start. */
final class QuickStartIT {
  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final String OLD_PEKKO = "1.1.5";

  @TempDir private Path directory;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void leaveNoProcess() {
    started.forEach(process -> process.descendants().forEach(ProcessHandle::destroyForcibly));
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs Maven's shell script, and SIGKILL")
  void theProjectPassesItsTestAndSurvivesAKillAndAnUpgradeOfPekko() throws Exception {
    MavenProject project = new MavenProject(directory);
    for (Page page : List.of(Page.readme(), Page.read(Page.ROOT.resolve("docs/quick-start.md")))) {
      for (Page.Block block : page.blocks()) {
        if (block.file().isPresent()) {
          project.write(block.file().get(), block.code());
        }
      }
    }

    assertThat(outputOf(project, "test")).contains("Tests run: 1, Failures: 0, Errors: 0");

    Path log = directory.resolve("killed.log");
    Process first = start(project, log, "compile", "exec:java", "-Dpekko.version=" + OLD_PEKKO);
    await()
        .atMost(PATIENCE)
        .until(() -> !first.isAlive() || Page.textOf(log).contains("count=200"));
    assertThat(first.destroyForcibly().waitFor()).as(Page.textOf(log)).isEqualTo(128 + 9);
    assertThat(project.resolved("org/apache/pekko/pekko-actor_2.13", OLD_PEKKO)).exists();

    assertThat(outputOf(project, "compile", "exec:java"))
        .contains("recovered 2 members", "Total[count=1000, sum=500500]")
        .doesNotContain("count=100,", "ERROR io.pekkocic", "WARN io.pekkocic");
  }

  @ParameterizedTest
  @CsvSource({"pekko-cic, io.pekkocic", "pekko-cic-testkit, io.pekkocic.testkit"})
  void aLibraryHasItsModuleNameSourcesAndPublicJavadoc(String library, String module)
      throws IOException {
    String directory = module.replace('.', '/');
    try (JarFile jar = new JarFile(MavenProject.packaged(library, "").toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
          .isEqualTo(module);
    }
    assertThat(entries(library, "-sources")).contains(directory + "/package-info.java");
    assertThat(entries(library, "-javadoc"))
        .anyMatch(name -> name.endsWith(directory + "/package-summary.html"))
        .noneMatch(name -> name.contains("/internal/"));
  }

  private static List<String> entries(String library, String suffix) throws IOException {
    try (JarFile jar = new JarFile(MavenProject.packaged(library, suffix).toFile())) {
      return jar.stream().map(ZipEntry::getName).toList();
    }
  }

  private String outputOf(MavenProject project, String... arguments) throws Exception {
    Path log = Files.createTempFile(directory, "maven", ".log");
    Process maven = start(project, log, arguments);
    boolean ended = maven.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended && maven.exitValue() == 0).as(() -> Page.textOf(log)).isTrue();
    return Page.textOf(log);
  }

  private Process start(MavenProject project, Path log, String... arguments) throws IOException {
    Process process = project.start(log, arguments);
    started.add(process);
    return process;
  }
}
