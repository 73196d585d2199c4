package io.pekkocic.internal.status;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The greatest age of a line in each of the last few hundred seconds. */
final class LineAges {
  static final int SECONDS = 600;

  private final NavigableMap<Long, Long> peaks = new TreeMap<>();

  void add(long second, long ageMillis) {
    peaks.merge(second, ageMillis, Math::max);
    peaks.headMap(second - SECONDS, true).clear();
  }

  /** Returns a value for each second, oldest first, with null where the JVM stood still. */
  List<@Nullable Long> peaks() {
    List<@Nullable Long> all = new ArrayList<>();
    if (!peaks.isEmpty()) {
      for (long second = peaks.firstKey(); second <= peaks.lastKey(); second++) {
        all.add(peaks.get(second));
      }
    }
    return all;
  }
}
