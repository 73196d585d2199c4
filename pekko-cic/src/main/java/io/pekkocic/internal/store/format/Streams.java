package io.pekkocic.internal.store.format;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The persistence ids of one group. They are short and hold only lower-case letters, digits and
 * dashes, so that they suit any file system and any database collation.
 */
public final class Streams {
  private static final Pattern OF_GROUP =
      Pattern.compile("(cic-[a-z0-9]*-[0-9a-f]{16})-(runs|lines|marks|pins|copying)");
  private static final int READABLE_LENGTH = 24;
  private static final int DIGEST_BYTES = 8;

  private final String prefix;

  private Streams(String prefix) {
    this.prefix = prefix;
  }

  public static Streams of(String group) {
    return new Streams("cic-" + label(group));
  }

  /** The groups that these persistence ids belong to. */
  public static List<Streams> among(Collection<String> streams) {
    return streams.stream()
        .map(OF_GROUP::matcher)
        .filter(Matcher::matches)
        .map(stream -> stream.group(1))
        .distinct()
        .sorted()
        .map(Streams::new)
        .toList();
  }

  /** Whether a persistence id is that of some group's line records. */
  public static boolean holdsLines(String stream) {
    return OF_GROUP.matcher(stream).matches() && stream.endsWith("-lines");
  }

  /** Whether a persistence id is that of some group's savepoints and history. */
  public static boolean holdsPins(String stream) {
    return stream.endsWith("-pins");
  }

  public String prefix() {
    return prefix;
  }

  public String runs() {
    return prefix + "-runs";
  }

  public String lines() {
    return prefix + "-lines";
  }

  public String marks() {
    return prefix + "-marks";
  }

  public String pins() {
    return prefix + "-pins";
  }

  public String layouts() {
    return prefix + "-layouts";
  }

  public String copying() {
    return prefix + "-copying";
  }

  public String newGroup() {
    return prefix + "-new";
  }

  public String probes() {
    return prefix + "-probes";
  }

  public String pieces(String section) {
    return prefix + "-" + label(section) + "-pieces";
  }

  /** Every stream of a group that has this one section. */
  public List<String> all(String section) {
    return List.of(
        lines(),
        pieces(section),
        marks(),
        runs(),
        pins(),
        layouts(),
        copying(),
        newGroup(),
        probes());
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
