package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** What a run of many seeds has reached. */
final class Tally {
  private final Map<Mark, Long> counts = new EnumMap<>(Mark.class);
  private long greatestAge;

  void add(Mark mark) {
    counts.merge(mark, 1L, Long::sum);
  }

  /** Notes how long work waited for the store, under the default times and with no excuse. */
  void aged(long nanos) {
    greatestAge = Math.max(greatestAge, nanos);
  }

  Set<Mark> reached() {
    return counts.keySet();
  }

  @Override
  public String toString() {
    return "greatest age %d ms, %s".formatted(greatestAge / MILLISECOND, counts);
  }
}
