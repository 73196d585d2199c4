package io.pekkocic.examples.wordcount;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads whole words from any byte offset of a file: UTF-8, or what its byte-order mark says. */
final class TextFile {
  static final int CHUNK_BYTES = 32 * 1024;

  // UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** Some text, which is empty at the end of the file, and the offset of what follows it. */
  record Chunk(String text, long next) {}

  private final Path path;
  private final Charset charset;
  private final String version;

  TextFile(Path path) throws IOException {
    this.path = path;
    ByteBuffer start = bytesAt(0);
    charset = MARKED.stream().filter(marked -> hasMark(start, marked)).findFirst().orElse(UTF_8);
    version = path.toRealPath() + " " + Files.size(path) + " " + Files.getLastModifiedTime(path);
  }

  /** Returns a text that differs when the file is changed or replaced. */
  String version() {
    return version;
  }

  Chunk read(long offset) throws IOException {
    ByteBuffer bytes = bytesAt(offset);
    boolean last = bytes.remaining() < CHUNK_BYTES;
    CharBuffer chars = CharBuffer.allocate(CHUNK_BYTES);
    CoderResult result = charset.newDecoder().decode(bytes, chars, last);
    String text = chars.flip().toString();
    int zero = text.indexOf('\0');
    if (zero >= 0 || result.isError()) {
      long at = offset + sizeOf(zero >= 0 ? text.substring(0, zero) : text);
      throw new IOException(
          "%s is not %s text at byte %d. Save it as UTF-8.".formatted(path, charset, at));
    }
    String whole = last ? text : Words.withoutUnfinishedWord(text);
    if (whole.isEmpty() && !last) {
      throw new IOException(
          "%s has a word of %d bytes or more at byte %d.".formatted(path, sizeOf(text), offset));
    }
    return new Chunk(whole, offset + sizeOf(whole));
  }

  private int sizeOf(String text) {
    return text.getBytes(charset).length;
  }

  private ByteBuffer bytesAt(long offset) throws IOException {
    try (var in = Files.newInputStream(path)) {
      in.skipNBytes(offset);
      return ByteBuffer.wrap(in.readNBytes(CHUNK_BYTES));
    }
  }

  private static boolean hasMark(ByteBuffer start, Charset charset) {
    ByteBuffer mark = charset.encode("\uFEFF");
    return start.limit() >= mark.limit() && start.slice(0, mark.limit()).equals(mark);
  }
}
