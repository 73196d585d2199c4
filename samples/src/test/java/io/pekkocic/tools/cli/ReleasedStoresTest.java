package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.StampingMailbox;
import io.pekkocic.examples.wordcount.WordCount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Resumes directories that release 0.1.0 left when it was killed in the middle of a run. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ReleasedStoresTest {
  @TempDir private Path dir;

  @Test
  void aBankEndsWithExactBalances() throws IOException {
    CicRun run =
        CicRun.of(
            "bank",
            "--dir",
            copyOf("bank"),
            "--accounts=8",
            "--hops=100000",
            "--seed=42",
            "--json");

    assertThat(run.status()).as(run.err()).isEqualTo(ExitStatus.SUCCESS);
    assertThat(run.json().get("balances"))
        .hasToString("[15211,1738,-10359,-1373,4735,11239,-584,-12607]");
    assertThat(run.json().get("resumedAt").asLong()).isPositive();
    assertThat(run.json().get("replayed").asLong()).isEqualTo(8);
  }

  @Test
  void aBankStillKnowsItsTerms() throws IOException {
    CicRun run = CicRun.of("bank", "--dir", copyOf("bank"), "--accounts=3");

    assertThat(run.err()).contains("--accounts 8 --hops 100000 --seed 42");
  }

  @Test
  void aWordCountEndsWithExactCounts() throws IOException {
    String line = "to be or not to be, that is the question\n";
    // The first line differs from the one that was counted, so starting again would show.
    String text = " ".repeat(line.length()) + line.repeat(49_999);
    Path input = Files.writeString(dir.resolve("in.txt"), text);
    SameInput.version =
        input.toRealPath() + " " + Files.size(input) + " " + Files.getLastModifiedTime(input);
    Map<String, String> config =
        Map.of(
            "pekko.actor.typed.default-mailbox.mailbox-type", StampingMailbox.class.getName(),
            "pekko.cic.file-store.dir", copyOf("wordcount").toString(),
            "pekko.serialization.jackson.migrations.\"io.pekkocic.samples.wordcount.Source$State\"",
                SameInput.class.getName());
    ActorTestKit actors = ActorTestKit.create(ConfigFactory.load(ConfigFactory.parseMap(config)));
    try {
      CompletableFuture<Done> result = new CompletableFuture<>();
      actors.spawn(WordCount.create(input, dir.resolve("out.tsv"), result));
      result.join();

      assertThat(CheckpointGroup.get(actors.system()).status().lastRecovery())
          .hasValueSatisfying(recovery -> assertThat(recovery.replayedMessages()).isOne());
    } finally {
      actors.shutdownTestKit();
    }
    assertThat(Files.readString(dir.resolve("out.tsv")))
        .isEqualTo(
            """
            be\t100000
            is\t50000
            not\t50000
            or\t50000
            question\t50000
            that\t50000
            the\t50000
            to\t100000
            """);
  }

  @Test
  void everyMovedClassIsFound() throws ClassNotFoundException {
    var listed = ConfigFactory.load().getObject("pekko.serialization.jackson.migrations").keySet();

    assertThat(listed).isNotEmpty();
    for (String name : listed) {
      assertThat(Class.forName(new MovedClasses().transformClassName(1, name))).isNotNull();
    }
  }

  private Path copyOf(String command) throws IOException {
    Path store = Files.createDirectory(dir.resolve("store"));
    try (Stream<Path> files = Files.list(Path.of("src/test/resources", command, "format-1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, store.resolve(file.getFileName()));
      }
    }
    return store;
  }

  /** The stored count names its input's path and time. This puts the test's own in their place. */
  static final class SameInput extends JacksonMigration {
    static volatile String version;

    private static final MovedClasses MOVED = new MovedClasses();

    @Override
    public int currentVersion() {
      return MOVED.currentVersion();
    }

    @Override
    public String transformClassName(int fromVersion, String className) {
      return MOVED.transformClassName(fromVersion, className);
    }

    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      return ((ObjectNode) MOVED.transform(fromVersion, json)).put("version", version);
    }
  }
}
