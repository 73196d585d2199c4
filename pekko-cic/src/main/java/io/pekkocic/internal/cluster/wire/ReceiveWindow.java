package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Puts slices back in order, and drops those that came before. */
final class ReceiveWindow {
  // Well within the sender's patience.
  private static final long ACK_DELAY = Duration.ofMillis(10).toNanos();

  private final Map<Long, byte[]> waiting = new HashMap<>();
  private long next;
  private long latestAttempt;
  private boolean owesAck;
  private boolean ackMayWait;
  private OptionalLong ackDueAt = OptionalLong.empty();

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
    ackMayWait = !owesAck && data.slice() == next && waiting.isEmpty();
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

  /**
   * Tells whether an acknowledgement should go alone. That of one slice in order waits a moment, as
   * in TCP: if a reply carries it, a request and its reply take two packets and not four.
   */
  boolean isAckDue(long now) {
    if (!owesAck || !ackMayWait) {
      return owesAck;
    }
    if (ackDueAt.isEmpty()) {
      ackDueAt = OptionalLong.of(now + ACK_DELAY);
    }
    return now - ackDueAt.getAsLong() >= 0;
  }

  Packet.Ack takeAck() {
    ackDueAt = OptionalLong.empty();
    owesAck = false;
    long beyond = 0;
    for (long slice : waiting.keySet()) {
      beyond |= slice > next ? 1L << (slice - next - 1) : 0;
    }
    return new Packet.Ack(next, beyond, latestAttempt);
  }
}
