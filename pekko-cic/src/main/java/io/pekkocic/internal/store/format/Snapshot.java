package io.pekkocic.internal.store.format;

import io.pekkocic.CheckpointException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/**
 * Bytes under a key, and the frame that all of ours have: a magic number, the format's version, the
 * stream and key that it was written for, a body, and a checksum.
 *
 * @param stream the persistence id
 * @param key the sequence number
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Snapshot(String stream, long key, byte[] bytes) {
  /** The format that is written. All earlier ones are read, and a store may mix them. */
  public static final int VERSION = 2;

  /** More than a frame ever adds to its body. */
  public static final int FRAME_BYTES = 256;

  private static final int MAGIC = 0x50434943; // "PCIC"

  public static Snapshot seal(String stream, long key, byte[] body) {
    return seal(stream, key, body, 0, body.length);
  }

  /** Frames a copy of a part of {@code body}. */
  public static Snapshot seal(String stream, long key, byte[] body, int from, int length) {
    byte[] head = new Encoder().int32(MAGIC).number(VERSION).text(stream).number(key).toBytes();
    ByteBuffer frame = ByteBuffer.allocate(head.length + length + Integer.BYTES);
    frame.put(head).put(body, from, length);
    frame.putInt(crc(frame.array(), frame.position()));
    return new Snapshot(stream, key, frame.array());
  }

  /** Returns a snapshot that says all it has to say with its key. */
  public static Snapshot empty(String stream, long key) {
    return seal(stream, key, new byte[0]);
  }

  /** Checks the frame and returns the format that it was written in. */
  public int version() throws DamageException {
    checkedBody();
    return bytes[Integer.BYTES];
  }

  /** Checks the frame and reads its body. */
  public <T> T open(Decoder.Format<T> body) throws DamageException {
    try {
      return checkedBody().whole(body);
    } catch (DamageException e) {
      throw new DamageException(name(stream, key) + " is damaged: " + e.getMessage());
    }
  }

  /** The checksum that the frame ends with. */
  public int checksum() {
    return ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES);
  }

  /** Names a snapshot for an operator, as the file store names its file. */
  public static String name(String stream, long key) {
    return stream + "." + HexFormat.of().toHexDigits(key);
  }

  private Decoder checkedBody() throws DamageException {
    int end = bytes.length - Integer.BYTES;
    if (end < 0) {
      throw new DamageException("it has only " + bytes.length + " bytes");
    }
    // The checksum comes first, so that an altered version is not taken for a newer one.
    if (crc(bytes, end) != checksum()) {
      throw new DamageException("its checksum is wrong");
    }
    Decoder in = new Decoder(bytes, end);
    if (in.int32() != MAGIC) {
      throw new DamageException("pekko-cic did not write it");
    }
    long version = in.number();
    if (version < 1 || version > VERSION) {
      throw new CheckpointException(
          "%s has stored format %d, and this release reads formats 1 to %d. Use the release that wrote it."
              .formatted(name(stream, key), version, VERSION));
    }
    if (!in.text().equals(stream) || in.number() != key) {
      throw new DamageException("it was written under another name");
    }
    return in;
  }

  private static int crc(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
