package io.pekkocic.internal.store.format;

import java.util.List;

/**
 * What a member had under way in its actor context: timers, asks, watches and the like.
 *
 * @param incarnation tells this life of the member from the one after it has stopped itself
 */
public record StoredContext(long incarnation, List<Item> items) {
  /**
   * One thing under way. What its name, numbers and values mean depends on its kind.
   *
   * @param attempts how often its event has been handed to a behavior that then failed
   */
  public record Item(
      String kind, String name, List<Long> numbers, List<StoredValue> values, int attempts) {}
}
