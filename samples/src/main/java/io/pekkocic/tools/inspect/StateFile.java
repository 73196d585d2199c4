package io.pekkocic.tools.inspect;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads a file of JSON in any encoding that an editor or a shell's redirection gives it. */
public final class StateFile {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private StateFile() {}

  /** Returns the text, with no byte-order mark. */
  public static String read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a directory. Name a file of JSON.");
    }
    byte[] bytes = Files.readAllBytes(file);
    try {
      String text = charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      while (text.startsWith(BYTE_ORDER_MARK)) {
        text = text.substring(1);
      }
      return text;
    } catch (CharacterCodingException e) {
      throw new IOException(file + " is not text in UTF-8 or UTF-16. Save it as UTF-8.", e);
    }
  }

  /** JSON begins with an ASCII character, so its zero bytes tell where there is no mark. */
  private static Charset charsetOf(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("(feff|00).*")) {
      return UTF_16BE;
    }
    return start.matches("(fffe|..00).*") ? UTF_16LE : UTF_8;
  }
}
