package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * An encoded checkpoint or batch of messages. Only the bytes are stored.
 *
 * @param tier the tier of the layer that holds the bytes
 * @param size how many bytes there are, if that is known
 * @param bytes absent if an older layer holds them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record EncodedPart(long tier, int size, byte @Nullable [] bytes) {

  public static EncodedPart of(long tier, byte[] bytes) {
    return new EncodedPart(tier, bytes.length, bytes);
  }

  /** No encoded part is empty, so an empty one stands for one in an older layer. */
  static EncodedPart read(Decoder in, long tier) throws DamageException {
    byte[] bytes = in.bytes();
    return bytes.length == 0 ? new EncodedPart(tier, 0, null) : of(tier, bytes);
  }

  void write(Encoder out) {
    if (bytes == null) {
      out.number(0);
    } else {
      out.bytes(bytes);
    }
  }

  boolean isInherited() {
    return bytes == null;
  }

  EncodedPart withoutBytes() {
    return bytes == null ? this : new EncodedPart(tier, size, null);
  }

  public byte[] requireBytes() throws DamageException {
    if (bytes == null) {
      throw new DamageException("no layer holds a part that a member's entry refers to");
    }
    return bytes;
  }
}
