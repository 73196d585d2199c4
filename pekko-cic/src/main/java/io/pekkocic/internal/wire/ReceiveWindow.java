package io.pekkocic.internal.wire;

import io.pekkocic.internal.store.DamageException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts slices back in order, and drops those that came before. */
final class ReceiveWindow {
  private final Map<Long, byte[]> waiting = new HashMap<>();
  private long next;
  private long latestAttempt;
  private boolean owesAck;

  void check(Packet packet) throws DamageException {
    Packet.Data data = packet.data();
    if (data != null && data.slice() - next >= Packet.WINDOW) {
      throw new DamageException("slice " + data.slice() + " is too far ahead of slice " + next);
    }
  }

  void add(Packet packet) {
    Packet.Data data = packet.data();
    if (data == null) {
      return;
    }
    // Also for a duplicate, which may mean that an acknowledgement was lost.
    owesAck = true;
    latestAttempt = Math.max(latestAttempt, data.attempt());
    if (data.slice() >= next) {
      waiting.putIfAbsent(data.slice(), data.payload());
    }
  }

  /** Returns the next slice's payload, if it has arrived. */
  byte @Nullable [] poll() {
    byte[] payload = waiting.remove(next);
    if (payload != null) {
      next++;
    }
    return payload;
  }

  boolean owesAck() {
    return owesAck;
  }

  Packet.Ack takeAck() {
    owesAck = false;
    long beyond = 0;
    for (long slice : waiting.keySet()) {
      beyond |= slice > next ? 1L << (slice - next - 1) : 0;
    }
    return new Packet.Ack(next, beyond, latestAttempt);
  }
}
