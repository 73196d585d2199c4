package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.Encoder;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Turns frames into a stream of bytes: each one's length, then its encoding. A length of zero tells
 * the reader to forget all earlier frames.
 */
final class FrameWriter {
  private final int maxFrameBytes;
  private final Queue<byte[]> chunks = new ArrayDeque<>();
  private FrameCodec codec = new FrameCodec();
  private int takenFromFirst;
  private long waiting;

  FrameWriter(int maxFrameBytes) {
    this.maxFrameBytes = maxFrameBytes;
  }

  void write(Frame frame) {
    byte[] encoded;
    try {
      encoded = encode(frame);
    } catch (RuntimeException e) {
      // The codec remembers parts of a frame that the reader will never see.
      codec = new FrameCodec();
      append(new Encoder(1).number(0).toBytes());
      throw e;
    }
    append(new Encoder(Long.BYTES).number(encoded.length).toBytes());
    append(encoded);
  }

  boolean hasBytes() {
    return waiting > 0;
  }

  /** Removes and returns the stream's next bytes, at most {@code limit} of them. */
  byte[] take(int limit) {
    byte[] slice = new byte[(int) Math.min(limit, waiting)];
    int filled = 0;
    while (filled < slice.length) {
      byte[] first = chunks.element();
      int count = Math.min(first.length - takenFromFirst, slice.length - filled);
      System.arraycopy(first, takenFromFirst, slice, filled, count);
      filled += count;
      takenFromFirst += count;
      if (takenFromFirst == first.length) {
        chunks.remove();
        takenFromFirst = 0;
      }
    }
    waiting -= filled;
    return slice;
  }

  private byte[] encode(Frame frame) {
    Encoder out = new Encoder();
    codec.write(frame, out);
    if (out.size() > maxFrameBytes) {
      throw new WireException(
          "A frame (%s) of %d bytes exceeds the %d that can go between nodes. Make states smaller, or commit more often."
              .formatted(frame.getClass().getSimpleName(), out.size(), maxFrameBytes));
    }
    return out.toBytes();
  }

  private void append(byte[] chunk) {
    chunks.add(chunk);
    waiting += chunk.length;
  }
}
