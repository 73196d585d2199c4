package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.settings.Clock;
import java.util.HashMap;
import java.util.Map;

/** Spaces out the starts of members that keep being refused, since each costs a rollback. */
final class Backoff {
  private static final long SHORTEST = 250 * Clock.MILLISECOND;
  private static final long LONGEST = 30_000 * Clock.MILLISECOND;

  private record Pause(long length, long end) {}

  private final Map<String, Pause> pauses = new HashMap<>();

  /** Doubles the member's pause, unless it has done well for long since its last one. */
  void failed(String id, long now) {
    Pause last = pauses.get(id);
    long length =
        last == null || now - last.end() > LONGEST
            ? SHORTEST
            : Math.min(2 * last.length(), LONGEST);
    pauses.put(id, new Pause(length, now + length));
  }

  long nextStart(String id, long now) {
    Pause pause = pauses.get(id);
    return pause == null ? now : Math.max(now, pause.end());
  }

  void forget(String id) {
    pauses.remove(id);
  }
}
