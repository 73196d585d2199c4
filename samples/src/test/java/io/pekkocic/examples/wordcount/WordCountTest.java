package io.pekkocic.examples.wordcount;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pekkocic.testkit.CheckpointTestKit;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class WordCountTest {
  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.cic { checkpoint.messages = 4, commit.interval = 1ms, commit.max-lag = 5ms }
          pekko.log-dead-letters = off
          """);

  private Path input;
  private Path output;

  @BeforeEach
  void nameFiles(@TempDir Path dir) {
    input = dir.resolve("in.txt");
    output = dir.resolve("out.tsv");
  }

  @Test
  void theOutputIsExactAfterCrashes() throws IOException {
    String expected = writeInput(new Random(1));

    for (int crash = 0; crash < 6; crash++) {
      CompletableFuture<Done> result = start();
      await()
          .pollInterval(Duration.ofMillis(1))
          .atMost(Duration.ofSeconds(30))
          .until(() -> kit.group().status().commits() >= 2 || result.isDone());
      kit.assertNoOutsideInput();
      kit.crash();
    }
    start().join();

    assertThat(Files.readString(output)).isEqualTo(expected);
    assertThat(kit.group().status().lastRecovery()).isPresent();
  }

  @Test
  void whatUndoneWorkWroteIsCutOffAndWrittenAgain() throws IOException {
    String expected = writeInput(new Random(2));
    kit.commit();
    kit.store().stallWrites();
    CompletableFuture<Done> result = start();
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> Files.exists(output) && Files.size(output) > 0);

    kit.crash();
    kit.store().heal();
    assertThat(result).isNotDone();
    start().join();
    assertThat(Files.readString(output)).isEqualTo(expected);
    assertThat(kit.history()).hasNoUselessCheckpoints();

    kit.crash();
    Files.writeString(output, "half a li", APPEND);
    start().join();
    assertThat(Files.readString(output)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void wordsAreWholeAcrossChunksInEveryEncoding(String charset) throws IOException {
    String line = "Café cafe\u0301, don’t 'DON'T' 𐐀𐐨\u00a0x\r\n";
    Files.writeString(input, "\uFEFF" + line.repeat(5_000), Charset.forName(charset));

    start().join();

    assertThat(Files.readString(output))
        .isEqualTo("café\t10000\ndon't\t10000\nx\t5000\n𐐨𐐨\t5000\n");
  }

  @Test
  void anEmptyFileHasNoWords() throws IOException {
    Files.writeString(input, "");

    start().join();

    assertThat(output).isEmptyFile();
  }

  @Test
  void unreadableTextIsRefusedWithItsPlace() throws IOException {
    Files.writeString(input, "un café noir", ISO_8859_1);
    assertRefused("not UTF-8 text at byte 6");
    kit.close();
    Files.writeString(input, "no mark", UTF_16LE);
    assertRefused("not UTF-8 text at byte 1");
    kit.close();
    Files.writeString(input, "a " + "b".repeat(TextFile.CHUNK_BYTES));
    assertRefused("a word of 32768 bytes or more at byte 2");
  }

  @Test
  void filesThatChangedBetweenRunsAreRefused() throws IOException {
    Files.writeString(input, "one two");
    start().join();
    kit.crash();
    Files.delete(output);
    assertRefused("has lost what this count wrote");

    Files.writeString(output, "one\t1\ntwo\t1\n");
    Files.writeString(input, "one two three");
    assertRefused("is not the file that this count began with");
  }

  private void assertRefused(String why) throws IOException {
    assertThatThrownBy(start()::join).hasMessageContaining(why);
    kit.crash();
  }

  private CompletableFuture<Done> start() throws IOException {
    CompletableFuture<Done> result = new CompletableFuture<>();
    kit.spawn(WordCount.create(input, output, result));
    return result;
  }

  /** Returns the output that the input should give. */
  private String writeInput(Random random) throws IOException {
    SortedMap<String, Integer> counts = new TreeMap<>();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 1_000_000; i++) {
      String word = "w" + random.nextInt(5_000);
      counts.merge(word, 1, Integer::sum);
      text.append(word).append(i % 10 == 0 ? '\n' : ' ');
    }
    Files.writeString(input, text);
    StringBuilder expected = new StringBuilder();
    counts.forEach((word, count) -> expected.append(word).append('\t').append(count).append('\n'));
    return expected.toString();
  }
}
