package io.pekkocic.internal.store;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;

/**
 * The persistence ids of one group. They are short and hold only lower-case letters, digits and
 * dashes, so that they suit any file system and any database collation.
 */
public final class Streams {
  private static final String LINES_SUFFIX = "-lines";

  private static final int READABLE_LENGTH = 24;
  private static final int DIGEST_BYTES = 8;

  private final String prefix;

  Streams(String group) {
    prefix = "cic-" + label(group);
  }

  /** Whether a persistence id is that of some group's line records. */
  public static boolean holdsLines(String stream) {
    return stream.startsWith("cic-") && stream.endsWith(LINES_SUFFIX);
  }

  String runs() {
    return prefix + "-runs";
  }

  String lines() {
    return prefix + LINES_SUFFIX;
  }

  String marks() {
    return prefix + "-marks";
  }

  String pieces(String section) {
    return prefix + "-" + label(section) + "-pieces";
  }

  private static String label(String name) {
    String readable = name.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
    return readable.substring(0, Math.min(readable.length(), READABLE_LENGTH))
        + "-"
        + HexFormat.of().formatHex(digest(name), 0, DIGEST_BYTES);
  }

  private static byte[] digest(String name) {
    ByteBuffer units = ByteBuffer.allocate(name.length() * Character.BYTES);
    units.asCharBuffer().put(name);
    try {
      return MessageDigest.getInstance("SHA-256").digest(units.array());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
