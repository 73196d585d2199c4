package io.pekkocic.internal.store.layers;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Cuts large checkpoints into chunks. Whether a chunk ends at some place depends on the 64 bytes
 * before it, so after an insertion or a removal the cuts soon fall where they did before. This is
 * content-defined chunking with a gear hash. A reader need not know how the cuts were chosen.
 */
public final class Chunker {
  /** The seed is fixed so that the next run cuts at the same places, and can inherit chunks. */
  private static final long[] GEARS = new Random(0x50434943).longs(256).toArray();

  private static final int WINDOW = Long.SIZE;

  private final int smallest;
  private final int largest;
  private final long cutMask;

  /** Cuts chunks of about {@code usualBytes}, a power of two that is at least 128. */
  public Chunker(int usualBytes) {
    smallest = usualBytes / 2;
    largest = 4 * usualBytes;
    cutMask = ~(-1L >>> Integer.numberOfTrailingZeros(smallest));
  }

  /**
   * Copies the start of {@code buffer} into a part. A large one inherits the chunks that it has in
   * common with the member's stored checkpoint.
   */
  public EncodedPart checkpoint(byte[] buffer, int size, long tier, @Nullable EncodedPart stored) {
    if (size <= largest) {
      return EncodedPart.of(tier, Arrays.copyOf(buffer, size));
    }
    Map<Chunk.Digest, Chunk> held = stored == null ? Map.of() : Chunk.byDigest(stored.chunks());
    MessageDigest sha = sha256();
    List<Chunk> chunks = new ArrayList<>();
    int from = 0;
    while (from < size) {
      int to = endOfChunk(buffer, from, size);
      sha.update(buffer, from, to - from);
      ByteBuffer hash = ByteBuffer.wrap(sha.digest());
      Chunk.Digest digest = new Chunk.Digest(hash.getLong(), hash.getLong());
      Chunk same = held.get(digest);
      chunks.add(
          same != null
              ? same
              : new Chunk(digest, EncodedPart.of(tier, Arrays.copyOfRange(buffer, from, to))));
      from = to;
    }
    return EncodedPart.of(tier, chunks);
  }

  private int endOfChunk(byte[] bytes, int from, int size) {
    if (size - from <= smallest) {
      return size;
    }
    int earliest = from + smallest;
    int latest = from + Math.min(largest, size - from);
    long hash = 0;
    for (int i = earliest - WINDOW; i < earliest; i++) {
      hash = (hash << 1) + GEARS[bytes[i] & 0xFF];
    }
    for (int i = earliest; i < latest; i++) {
      if ((hash & cutMask) == 0) {
        return i;
      }
      hash = (hash << 1) + GEARS[bytes[i] & 0xFF];
    }
    return latest;
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
