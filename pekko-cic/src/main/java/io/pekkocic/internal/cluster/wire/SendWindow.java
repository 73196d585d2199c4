package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * The slices that are sent and not yet acknowledged. One counts as lost when a later attempt has
 * arrived without it. In silence only the oldest is sent again, so a slow peer's queue is not
 * flooded, and the answer to that one shows which others are lost.
 */
final class SendWindow {
  private static final long FIRST_PATIENCE = Duration.ofMillis(40).toNanos();
  private static final long MAX_PATIENCE = Duration.ofSeconds(1).toNanos();

  private final TreeMap<Long, Packet.Data> unacknowledged = new TreeMap<>();
  private long slices;
  private long attempts;
  private long latestArrived;
  private boolean heardNews;
  private long silentSince;
  private long patience = FIRST_PATIENCE;

  boolean hasRoom() {
    return isEmpty() || slices - unacknowledged.firstKey() < Packet.WINDOW;
  }

  boolean isEmpty() {
    return unacknowledged.isEmpty();
  }

  long resent() {
    return attempts - slices;
  }

  Packet.Data add(byte[] payload, long now) {
    if (isEmpty()) {
      silentSince = now;
    }
    return attempt(slices++, payload);
  }

  void acknowledge(Packet.Ack ack) throws DamageException {
    long span = ack.beyond() == 0 ? 0 : 1 + Long.SIZE - Long.numberOfLeadingZeros(ack.beyond());
    if (ack.next() > slices - span || ack.attempt() > attempts) {
      throw new DamageException("it acknowledges what was never sent");
    }
    heardNews |= unacknowledged.keySet().removeIf(ack::covers);
    if (ack.attempt() > latestArrived) {
      latestArrived = ack.attempt();
      heardNews = true;
    }
  }

  /** Returns new attempts for the slices that are due for one. */
  List<Packet.Data> toResend(long now) {
    if (heardNews) {
      heardNews = false;
      silentSince = now;
      patience = FIRST_PATIENCE;
      return again(
          unacknowledged.values().stream().filter(d -> d.attempt() < latestArrived).toList());
    }
    if (isEmpty() || now - silentSince < patience) {
      return List.of();
    }
    silentSince = now;
    patience = Math.min(2 * patience, MAX_PATIENCE);
    return again(List.of(unacknowledged.firstEntry().getValue()));
  }

  private List<Packet.Data> again(List<Packet.Data> lost) {
    List<Packet.Data> repeated = new ArrayList<>(lost.size());
    lost.forEach(data -> repeated.add(attempt(data.slice(), data.payload())));
    return repeated;
  }

  private Packet.Data attempt(long slice, byte[] payload) {
    Packet.Data data = new Packet.Data(slice, ++attempts, payload);
    unacknowledged.put(slice, data);
    return data;
  }
}
