package io.pekkocic.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A node's answer as it travels: compressed JSON, cut into byte arrays, which need no serializer of
 * ours. The last is shorter than the others, and gzip's checksum shows if one was lost.
 */
final class Parts {
  // Half of the smallest frame that Pekko's remoting can be set to.
  private static final int SIZE = 16 * 1024;

  private final ByteArrayOutputStream received = new ByteArrayOutputStream();

  static List<byte[]> of(List<GroupReport> groups) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(Json.write(groups).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] whole = packed.toByteArray();
    List<byte[]> parts = new ArrayList<>();
    for (int from = 0; from <= whole.length; from += SIZE) {
      parts.add(Arrays.copyOfRange(whole, from, Math.min(whole.length, from + SIZE)));
    }
    return parts;
  }

  /** Takes the next part, and tells whether it is the last. */
  boolean add(byte[] part) {
    received.writeBytes(part);
    return part.length < SIZE;
  }

  List<GroupReport> join() throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(received.toByteArray()))) {
      // Read to the end first: only there is the checksum tested.
      return Json.readGroups(in.readAllBytes());
    }
  }
}
