package io.pekkocic.tools.inspect;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Texts in the order of their keys, which are all different. What does not fit in a few megabytes
 * waits in temporary files that only this user can read.
 */
public final class SortedTexts implements Closeable {
  private static final int DEFAULT_CHARS = 8 << 20;
  private static final int CHARS_PER_ENTRY = 64;

  private final long maxChars;
  private final NavigableMap<String, String> recent = new TreeMap<>();
  private final List<Run> runs = new ArrayList<>();
  private long chars;

  /** Starts with no texts. */
  public SortedTexts() {
    this(DEFAULT_CHARS);
  }

  SortedTexts(long maxChars) {
    this.maxChars = maxChars;
  }

  /** Adds a text. */
  public void add(String key, String text) throws IOException {
    recent.put(key, text);
    chars += key.length() + text.length() + CHARS_PER_ENTRY;
    if (chars > maxChars) {
      spill();
    }
  }

  public boolean isEmpty() {
    return recent.isEmpty() && runs.isEmpty();
  }

  /** Hands over all texts, once. */
  public void drainTo(Consumer<String> consumer) throws IOException {
    if (runs.isEmpty()) {
      recent.values().forEach(consumer);
      return;
    }
    spill();
    PriorityQueue<Run> heads = new PriorityQueue<>(Comparator.comparing((Run run) -> run.key));
    for (Run run : runs) {
      if (run.advance()) {
        heads.add(run);
      }
    }
    while (!heads.isEmpty()) {
      Run first = heads.remove();
      consumer.accept(first.text());
      if (first.advance()) {
        heads.add(first);
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Run run : runs) {
      run.file.close();
    }
  }

  private void spill() throws IOException {
    Run run = new Run();
    runs.add(run);
    try {
      run.write(recent);
    } catch (IOException e) {
      throw new IOException(
          "Cannot sort the members in %s: %s. Choose another directory with JAVA_OPTS=-Djava.io.tmpdir=DIR, or one member with --member."
              .formatted(System.getProperty("java.io.tmpdir"), e.getMessage()),
          e);
    }
    recent.clear();
    chars = 0;
  }

  /** A sorted file. Only its next key is in memory, since a text may be large. */
  private static final class Run {
    private final FileChannel file;
    private final DataInputStream in;
    private int left;
    private String key = "";

    Run() throws IOException {
      file =
          FileChannel.open(
              Files.createTempFile("cic-inspect", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
    }

    void write(NavigableMap<String, String> texts) throws IOException {
      var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
      for (var entry : texts.entrySet()) {
        byte[] text = entry.getValue().getBytes(StandardCharsets.UTF_8);
        out.writeUTF(entry.getKey());
        out.writeInt(text.length);
        out.write(text);
      }
      out.flush();
      file.position(0);
      left = texts.size();
    }

    boolean advance() throws IOException {
      if (left-- == 0) {
        return false;
      }
      key = in.readUTF();
      return true;
    }

    String text() throws IOException {
      byte[] text = new byte[in.readInt()];
      in.readFully(text);
      return new String(text, StandardCharsets.UTF_8);
    }
  }
}
