package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An encoded checkpoint, a chunk of one, or a batch of messages. Its tier and size are not stored.
 *
 * @param tier the tier of the layer that holds the bytes, or the list of chunks
 * @param size how much that layer holds of it, chunks aside, if that is known
 * @param bytes absent if an older layer holds the part, and empty if it is made of chunks
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record EncodedPart(long tier, int size, byte @Nullable [] bytes, List<Chunk> chunks) {
  private static final byte[] IN_CHUNKS = {};

  public static EncodedPart of(long tier, byte[] bytes) {
    return new EncodedPart(tier, bytes.length, bytes, List.of());
  }

  static EncodedPart of(long tier, List<Chunk> chunks) {
    return new EncodedPart(tier, Chunk.OVERHEAD * chunks.size(), IN_CHUNKS, chunks);
  }

  /** No encoded part is empty, so an empty one stands for one in an older layer. */
  static EncodedPart read(Decoder in, long tier) throws DamageException {
    byte[] bytes = in.bytes();
    return bytes.length == 0 ? new EncodedPart(tier, 0, null, List.of()) : of(tier, bytes);
  }

  void write(Encoder out) {
    if (bytes == null) {
      out.number(0);
    } else {
      out.bytes(bytes);
    }
  }

  /** Whether an older layer holds all of it, even its list of chunks if it has one. */
  boolean isInherited() {
    return bytes == null;
  }

  boolean listsChunks() {
    return bytes != null && !chunks.isEmpty();
  }

  boolean lacksBytes() {
    return bytes == null
        || (listsChunks() && chunks.stream().anyMatch(chunk -> chunk.content().isInherited()));
  }

  EncodedPart outline(LongUnaryOperator tiers) {
    List<Chunk> outlined =
        chunks.isEmpty()
            ? chunks
            : chunks.stream()
                .map(it -> new Chunk(it.digest(), it.content().outline(tiers)))
                .toList();
    return new EncodedPart(tiers.applyAsLong(tier), size, null, outlined);
  }

  /** Takes what this part inherits from its counterpart in an older layer. */
  EncodedPart over(EncodedPart older) {
    if (isInherited()) {
      return older;
    }
    return listsChunks() ? of(tier, Chunk.over(chunks, older.chunks)) : this;
  }

  /** Returns the whole part, with its chunks joined. */
  public byte[] requireBytes() throws DamageException {
    if (bytes == null) {
      throw new DamageException("no layer holds a part that a member's entry refers to");
    }
    return chunks.isEmpty() ? bytes : Chunk.join(chunks);
  }
}
