package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.settings.Clock;
import java.util.LinkedHashMap;
import java.util.Map;

/** Members that have mail and no actor. Sharding is asked to start each one, until it has. */
final class Alarms {
  private static final long REPEAT = 250 * Clock.MILLISECOND;
  // Few enough not to overflow a shard region's buffer.
  private static final int AT_ONCE = 2_000;

  private final GroupServices group;
  private final NodeServices services;
  private final Map<String, Long> since = new LinkedHashMap<>();
  private long nextRing;
  private boolean warned;

  Alarms(GroupServices group, NodeServices services) {
    this.group = group;
    this.services = services;
  }

  void set(String id, long now) {
    if (since.putIfAbsent(id, now) == null && since.size() <= AT_ONCE) {
      services.knock(id);
    }
  }

  /** As {@link #set}, but first asks with the ring that comes at {@code time} or next after it. */
  void setFrom(String id, long time) {
    since.putIfAbsent(id, time);
  }

  void cancel(String id) {
    since.remove(id);
  }

  boolean isEmpty() {
    return since.isEmpty();
  }

  void ring(long now) {
    if (since.isEmpty()) {
      warned = false;
    } else if (now >= nextRing) {
      nextRing = now + REPEAT;
      since.entrySet().stream()
          .filter(alarm -> alarm.getValue() <= now)
          .limit(AT_ONCE)
          .forEach(alarm -> services.knock(alarm.getKey()));
      Map.Entry<String, Long> oldest = since.entrySet().iterator().next();
      if (!warned && now - oldest.getValue() > Clock.nanos(group.settings().claimTimeout())) {
        warned = true;
        group
            .report()
            .delayed(
                "%d entities with mail have not started as members, among them %s. The mail is kept. Start the type with CheckpointedSharding.init, and make its behavior a member of this group"
                    .formatted(since.size(), LogText.quote(oldest.getKey())));
      }
    }
  }
}
