package io.pekkocic.testkit.history;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Turns a scenario file's bytes into text, in whichever Unicode encoding it was saved. */
final class ScenarioFile {
  // UTF-32 comes first, because its little-endian form starts like that of UTF-16.
  private static final List<Charset> WIDE_ENCODINGS =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);
  private static final int SAMPLE_BYTES = 4096;

  private ScenarioFile() {}

  /** Bytes that do not decode become U+FFFD, which the parser allows in comments only. */
  static String text(Path file) {
    byte[] bytes = bytes(file);
    return new String(bytes, encoding(bytes));
  }

  private static byte[] bytes(Path file) {
    // The size of a pipe is not known in advance, so the read is bounded as well.
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= Scenario.MAX_BYTES) {
        byte[] bytes = in.readNBytes(Scenario.MAX_BYTES + 1);
        if (bytes.length <= Scenario.MAX_BYTES) {
          return bytes;
        }
      }
    } catch (IOException e) {
      throw new ScenarioException(file.toString(), whyUnreadable(file, e));
    }
    throw new ScenarioException(
        file.toString(), "the file is over the limit of " + (Scenario.MAX_BYTES >> 20) + " MiB");
  }

  private static String whyUnreadable(Path file, IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "no permission to read it";
    } else if (Files.isDirectory(file)) {
      return "this is a directory; name the scenario files in it";
    }
    return "cannot be read: " + e.getMessage();
  }

  private static Charset encoding(byte[] bytes) {
    for (Charset encoding : WIDE_ENCODINGS) {
      byte[] mark = "\uFEFF".getBytes(encoding);
      if (Arrays.equals(mark, Arrays.copyOf(bytes, Math.min(mark.length, bytes.length)))) {
        return encoding;
      }
    }
    // Without a mark: any scenario has spaces, and only the right wide encoding shows the most.
    Charset best = UTF_8;
    long mostSpaces = 0;
    for (Charset encoding : WIDE_ENCODINGS) {
      String sample = new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), encoding);
      long spaces = sample.chars().filter(c -> " \t\r\n".indexOf(c) >= 0).count();
      if (spaces > mostSpaces) {
        best = encoding;
        mostSpaces = spaces;
      }
    }
    return best;
  }
}
