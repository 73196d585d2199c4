package io.pekkocic.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real launcher in a small tree, with scripts that stand in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path home;
  private Path root;
  private Path jar;

  @BeforeEach
  void layOutAProject() throws IOException {
    root = home.toRealPath().resolve("my project");
    jar = root.resolve("samples/target/cic.jar");
    for (String file :
        new String[] {
          "pom.xml", "samples/pom.xml", "samples/src/main/A.java", "pekko-cic/src/main/B.java"
        }) {
      write(root.resolve(file), "");
    }
    write(root.resolve("samples/cic"), Files.readString(Path.of("cic")));
    write(home.resolve("bin/mvn"), "#!/bin/sh\necho noise; touch samples/target/cic.jar.part");
    write(home.resolve("bin/java"), "#!/bin/sh\nshift 2; printf '%s|' \"$@\"; exit 1");
    Files.createSymbolicLink(home.resolve("link"), Path.of("my project/samples/cic"));
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private CicRun launch() throws IOException, InterruptedException {
    var builder = new ProcessBuilder("./link", "two words").directory(home.toFile());
    builder.environment().merge("PATH", home.resolve("bin") + ":", (old, bin) -> bin + old);
    builder.environment().put("JAVA_HOME", home.toString());
    builder.environment().remove("JAVA_OPTS");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new CicRun(process.waitFor(), out, err);
  }

  @Test
  void buildsOnlyWhenTheJarIsMissingOrStale() throws Exception {
    var built = new CicRun(1, jar + "|two words|", "cic: building " + jar + "\n");

    assertThat(launch()).isEqualTo(built);
    assertThat(launch()).isEqualTo(new CicRun(1, built.out(), ""));
    Files.setLastModifiedTime(jar, FileTime.from(Instant.EPOCH));
    assertThat(launch()).isEqualTo(built);
  }

  @Test
  void aFailedBuildIsShownAndLeavesNoJar() throws Exception {
    write(
        home.resolve("bin/mvn"),
        "#!/bin/sh\ntouch samples/target/cic.jar.part; echo broken; exit 1");

    CicRun run = launch();

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("broken", "the build failed");
    assertThat(jar).doesNotExist();
  }
}
