package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.settings.Clock;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Simulated time, and the one source of chance. */
final class Timeline {
  private record Event(long time, long order, Runnable action) {}

  final SplittableRandom random;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(
          (a, b) ->
              a.time != b.time ? Long.compare(a.time, b.time) : Long.compare(a.order, b.order));
  private long now;
  private long order;

  Timeline(long seed) {
    random = new SplittableRandom(seed);
  }

  long now() {
    return now;
  }

  void after(long nanos, Runnable action) {
    events.add(new Event(now + nanos, order++, action));
  }

  /** Returns a random time of up to so many milliseconds. */
  long upTo(double millis) {
    return 1 + (long) (random.nextDouble() * millis * Clock.MILLISECOND);
  }

  boolean oneIn(int times) {
    return times > 0 && random.nextInt(times) == 0;
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  void run(long millis) {
    long end = now + millis * Clock.MILLISECOND;
    while (!events.isEmpty() && events.element().time <= end) {
      Event next = events.remove();
      now = next.time;
      next.action.run();
    }
    now = end;
  }

  /** Runs until the condition holds, and returns false if it does not within that time. */
  boolean runUntil(BooleanSupplier condition, long millis) {
    for (long passed = 0; !condition.getAsBoolean(); passed += 10) {
      if (passed >= millis) {
        return false;
      }
      run(10);
    }
    return true;
  }
}
