package io.pekkocic.internal.line;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An identity set that is added to on every message, so it allocates nothing for a repeat. */
final class IntervalSet {
  private @Nullable Interval[] slots = new Interval[8];
  private int size;

  void add(Interval interval) {
    if (insert(slots, interval) && ++size * 2 > slots.length) {
      @Nullable Interval[] larger = new Interval[slots.length * 4];
      forEach(member -> insert(larger, member));
      slots = larger;
    }
  }

  /** For any thread. While another one adds, this may miss an interval, but never invents one. */
  boolean contains(Interval interval) {
    @Nullable Interval[] seen = slots;
    return seen[slotOf(seen, interval)] == interval;
  }

  void forEach(Consumer<Interval> action) {
    for (Interval interval : slots) {
      if (interval != null) {
        action.accept(interval);
      }
    }
  }

  private static boolean insert(@Nullable Interval[] slots, Interval interval) {
    int slot = slotOf(slots, interval);
    if (slots[slot] != null) {
      return false;
    }
    slots[slot] = interval;
    return true;
  }

  private static int slotOf(@Nullable Interval[] slots, Interval interval) {
    int mask = slots.length - 1;
    int slot = (int) interval.serial() & mask;
    while (slots[slot] != interval && slots[slot] != null) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
