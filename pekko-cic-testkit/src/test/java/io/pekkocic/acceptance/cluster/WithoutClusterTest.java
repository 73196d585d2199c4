package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.PATIENCE;
import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.acceptance.status.Management;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class WithoutClusterTest {
  private static final String CLUSTER_JARS =
      "pekko-(cluster|remote|distributed-data|coordination).*";

  @Test
  void aProgramInOneJvmNeedsNoClusterOrManagementJar(@TempDir Path dir) throws Exception {
    assertThat(outputOf(Program.class, CLUSTER_JARS + "|pekko-(management|http).*", dir))
        .contains("stored hello");
  }

  @Test
  void theStatusPageNeedsNoClusterJar(@TempDir Path dir) throws Exception {
    assertThat(outputOf(Served.class, CLUSTER_JARS, dir)).contains("page: ANSWERED");
  }

  private static String outputOf(Class<?> main, String leftOut, Path dir) throws Exception {
    List<String> all = List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
    List<String> rest =
        all.stream().filter(entry -> !new File(entry).getName().matches(leftOut)).toList();
    assertThat(rest).hasSizeLessThan(all.size());
    Path output = dir.resolve("output");

    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                String.join(File.pathSeparator, rest),
                main.getName())
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(program.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    } finally {
      program.destroyForcibly();
    }

    assertThat(output).content().doesNotContain("Error");
    assertThat(program.exitValue()).isZero();
    return Files.readString(output);
  }

  /** Reads its own status page, and ends. */
  static final class Served {
    private Served() {}

    public static void main(String[] arguments) {
      var config = ConfigFactory.load(ConfigFactory.parseString(Management.CONFIG));
      ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "alone", config);
      try {
        System.out.println(
            "page: " + Management.start(system).report().at("/nodes/0/answer").asText());
      } finally {
        system.terminate();
      }
    }
  }

  /** Stores one message's work in the default store, says so, and ends. */
  static final class Program {
    record State(String last) {}

    private Program() {}

    public static void main(String[] arguments) {
      Behavior<String> greeter =
          Checkpointed.member(
              "greeter",
              State.class,
              member -> {
                member.saves(() -> new State(""));
                return Behaviors.receive(
                    (context, text) -> {
                      member.saves(() -> new State(text));
                      ActorSystem<Void> system = context.getSystem();
                      member.afterCommit(
                          () -> {
                            System.out.println("stored " + text);
                            system.terminate();
                          });
                      return Behaviors.same();
                    });
              });
      var config =
          ConfigFactory.parseString(
              "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox");
      ActorSystem.create(greeter, "alone", ConfigFactory.load(config)).tell("hello");
    }
  }
}
