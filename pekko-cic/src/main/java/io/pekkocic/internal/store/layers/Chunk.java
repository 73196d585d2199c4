package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A stretch of a large checkpoint. The member's next checkpoint inherits it if it is unchanged. */
public record Chunk(Digest digest, EncodedPart content) {
  /** About how many bytes a chunk takes in an entry beside its content. */
  static final int OVERHEAD = 18;

  private static final int MAX_JOINED = Integer.MAX_VALUE - 16;

  /** The first 128 bits of the content's SHA-256, by which chunks are matched. */
  record Digest(long high, long low) {
    static Digest read(Decoder in) throws DamageException {
      return new Digest(int64(in), int64(in));
    }

    Encoder write(Encoder out) {
      return out.int32((int) (high >> Integer.SIZE))
          .int32((int) high)
          .int32((int) (low >> Integer.SIZE))
          .int32((int) low);
    }

    private static long int64(Decoder in) throws DamageException {
      return ((long) in.int32() << Integer.SIZE) | Integer.toUnsignedLong(in.int32());
    }
  }

  static Chunk read(Decoder in, long tier) throws DamageException {
    return new Chunk(Digest.read(in), EncodedPart.read(in, tier));
  }

  void write(Encoder out) {
    content.write(digest.write(out));
  }

  static Map<Digest, Chunk> byDigest(List<Chunk> chunks) {
    Map<Digest, Chunk> found = new HashMap<>(2 * chunks.size());
    chunks.forEach(chunk -> found.put(chunk.digest, chunk));
    return found;
  }

  /** Replaces the chunks that are inherited by those of {@code older} that match them. */
  static List<Chunk> over(List<Chunk> chunks, List<Chunk> older) {
    Map<Digest, Chunk> held = byDigest(older);
    List<Chunk> filled = new ArrayList<>(chunks.size());
    for (Chunk chunk : chunks) {
      filled.add(chunk.content.isInherited() ? held.getOrDefault(chunk.digest, chunk) : chunk);
    }
    return filled;
  }

  /** The size of the content that is not inherited. */
  static long bytesHeld(List<Chunk> chunks) {
    return chunks.stream().mapToLong(c -> c.content.isInherited() ? 0 : c.content.size()).sum();
  }

  static byte[] join(List<Chunk> chunks) throws DamageException {
    long size = bytesHeld(chunks);
    if (size > MAX_JOINED) {
      throw new DamageException("a checkpoint's chunks add up to more than 2 GiB");
    }
    ByteBuffer joined = ByteBuffer.allocate((int) size);
    for (Chunk chunk : chunks) {
      joined.put(chunk.content.requireBytes());
    }
    return joined.array();
  }
}
