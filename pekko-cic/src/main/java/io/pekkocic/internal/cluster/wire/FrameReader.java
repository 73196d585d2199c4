package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import java.util.Arrays;
import java.util.List;

/** Reads the stream of a {@link FrameWriter}, which may be sliced anywhere. */
final class FrameReader {
  static final int MAX_FRAME_BYTES = 1 << 30;

  private static final int MAX_LENGTH_BYTES = 5;
  private static final int UNKNOWN = -1;
  private static final byte[] NOTHING = {};

  private FrameCodec codec = new FrameCodec();
  private final byte[] lengthBytes = new byte[MAX_LENGTH_BYTES];
  private int length = UNKNOWN;
  private byte[] body = NOTHING;

  /** How much has arrived of the length or, once that is known, of the body. */
  private int filled;

  /** Adds to {@code frames} those that end in this slice. */
  void read(byte[] slice, List<Frame> frames) throws DamageException {
    int position = 0;
    while (position < slice.length) {
      if (length == UNKNOWN) {
        addToLength(slice[position++]);
      } else {
        position += addToBody(slice, position);
      }
      if (filled == length) {
        finish(frames);
      }
    }
  }

  private void addToLength(byte next) throws DamageException {
    lengthBytes[filled++] = next;
    if (next >= 0 || filled == MAX_LENGTH_BYTES) {
      length = new Decoder(lengthBytes, filled).numberUpTo(MAX_FRAME_BYTES);
      filled = 0;
    }
  }

  /** The body grows with the bytes that arrive, not with the length that was claimed. */
  private int addToBody(byte[] slice, int from) {
    int count = Math.min(length - filled, slice.length - from);
    if (filled + count > body.length) {
      body = Arrays.copyOf(body, (int) Math.min(length, 2L * (filled + count)));
    }
    System.arraycopy(slice, from, body, filled, count);
    filled += count;
    return count;
  }

  private void finish(List<Frame> frames) throws DamageException {
    if (length == 0) {
      codec = new FrameCodec();
    } else {
      frames.add(new Decoder(body).whole(codec::read));
    }
    length = UNKNOWN;
    body = NOTHING;
    filled = 0;
  }
}
