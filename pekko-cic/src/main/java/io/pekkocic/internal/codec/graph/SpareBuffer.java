package io.pekkocic.internal.codec.graph;

/** Lends each thread's writes one buffer. A write within a write gets a new one. */
final class SpareBuffer {
  private static final int SMALLEST = 256;
  private static final int LARGEST_KEPT = 64 << 10;
  private static final byte[] LENT = {};

  // Arrays alone, so that a thread does not keep this library's class loader alive.
  private static final ThreadLocal<byte[][]> SLOT =
      ThreadLocal.withInitial(() -> new byte[][] {LENT});

  private final byte[][] slot = SLOT.get();

  byte[] take() {
    byte[] buffer = slot[0];
    slot[0] = LENT;
    return buffer.length == 0 ? new byte[SMALLEST] : buffer;
  }

  void giveBack(byte[] buffer) {
    if (buffer.length <= LARGEST_KEPT) {
      slot[0] = buffer;
    }
  }
}
