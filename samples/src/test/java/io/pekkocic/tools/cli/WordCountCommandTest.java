package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.compatibility.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class WordCountCommandTest {
  @TempDir private Path dir;

  @Test
  void countsOnceHoweverOftenItIsRun() throws IOException {
    Path input = Files.writeString(dir.resolve("in"), "To be, or not to be");

    assertThat(count(input, "out").json().get("resumed").asBoolean()).isFalse();
    assertThat(count(input, "out").json().get("resumed").asBoolean()).isTrue();

    assertThat(Files.readString(dir.resolve("out"))).isEqualTo("be\t2\nnot\t1\nor\t1\nto\t2\n");
    Release.assertKeepsJsonKeys("wordcount", count(input, "out").jsonLines());
  }

  @Test
  void refusesWhatItCannotCount() throws IOException {
    Path input = Files.writeString(dir.resolve("in"), "words");

    assertRefused(count(dir.resolve("missing"), "out"), "is not a file");
    assertRefused(count(input, "in"), "would overwrite the input");
    assertRefused(count(input, "missing/out"), "no such file or directory");
    assertThat(input).hasContent("words");
  }

  private CicRun count(Path input, String output) {
    return CicRun.of(
        "wordcount", input, dir.resolve(output), "--dir", dir.resolve("store"), "--json");
  }

  private static void assertRefused(CicRun run, String why) {
    assertThat(run.err()).contains(why);
    assertThat(run.status()).isEqualTo(ExitStatus.REFUSAL);
  }
}
