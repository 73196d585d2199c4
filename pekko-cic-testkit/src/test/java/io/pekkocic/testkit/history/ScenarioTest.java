package io.pekkocic.testkit.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  private static final String TEXT =
      "processes 甲 Zoë\n甲 send π Zoë\nZoë receive π\nZoë checkpoint\n";
  private static final Scenario SCENARIO =
      Scenario.of(
          List.of("甲", "Zoë"),
          List.of(
              new Step.Send("甲", "π", "Zoë"),
              new Step.Receive("Zoë", "π"),
              new Step.TakeCheckpoint("Zoë")));

  @TempDir Path dir;

  @Test
  void printsAsItsFile() {
    assertThat(SCENARIO).hasToString(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeEncodingWithOrWithoutAMark(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String lineEnd : List.of("\n", "\r\n", "\r")) {
        byte[] bytes = (mark + TEXT.replace("\n", lineEnd)).getBytes(Charset.forName(encoding));
        assertThat(Scenario.read(Files.write(dir.resolve("s.cic"), bytes))).isEqualTo(SCENARIO);
      }
    }
  }

  @Test
  void readsTextAsPeopleTypeIt() {
    String text = "# no processes line\n\n\t甲  SEND\tπ\u00a0Zoë # why\nZoe\u0308 Receive π#\n \n";
    assertThat(Scenario.parse(text + "Zoë cHECKPOINT")).isEqualTo(SCENARIO);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          b receive m;a send m b | 1: message 'm' is received before it is sent
          a send m b;;c receive m | 3: 'c' cannot receive message 'm', which line 1 sends to 'b'
          a send m b;b receive m;b receive m | 3: message 'm' was already received on line 2
          a send m b;a send m b | 2: message 'm' was already sent on line 1
          a sned m b | 1: unknown word 'sned'
          a send m | 1: expected 'PROCESS send MESSAGE RECEIVER', but found 'a send m'
          checkpoint | 1: expected 'PROCESS checkpoint'
          processes a;a send m b | 2: process 'b' is not on the 'processes' line
          processes a a | 1: process 'a' is listed twice
          processes | 1: the 'processes' line names no process
          a checkpoint;processes a | 2: there can be only one 'processes' line
          a\033b checkpoint | 1: control character U+001B
          """)
  void refusesWithFileLineAndCause(String lines, String refusal) throws IOException {
    Path file = Files.writeString(dir.resolve("s.cic"), lines.replace(';', '\n'));
    assertRefused(file, refusal);
  }

  @Test
  void refusesWhatIsNoScenarioFile() throws IOException {
    assertRefused(dir.resolve("absent"), " no such file");
    assertRefused(dir, " this is a directory");
    assertRefused(Files.writeString(dir.resolve("empty"), "# nothing\n"), " it is empty");
    assertRefused(
        Files.writeString(
            dir.resolve("latin"), "# é is harmless here\nédith checkpoint", ISO_8859_1),
        "2: this is not Unicode text");
  }

  @Test
  void refusesPastItsLimits() throws IOException {
    Path large = dir.resolve("large");
    try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
      file.setLength(Scenario.MAX_BYTES + 1L);
    }
    assertRefused(large, " the file is over the limit of 64 MiB");

    String crowd =
        IntStream.rangeClosed(0, Scenario.MAX_PROCESSES)
            .mapToObj(process -> process + " checkpoint\n")
            .collect(Collectors.joining());
    assertRefused(Files.writeString(dir.resolve("crowd"), crowd), "10001: this is over the limit");
  }

  @Test
  void refusesNamesThatAFileCouldNotHold() {
    assertThatThrownBy(() -> Scenario.of(List.of("a b"), List.of()))
        .hasMessageContaining("one word");
  }

  private static void assertRefused(Path file, String refusal) {
    assertThatThrownBy(() -> Scenario.read(file))
        .isInstanceOf(ScenarioException.class)
        .hasMessageStartingWith(file + ":" + refusal);
  }
}
