package io.pekkocic.tools.bench;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one timed run gave.
 *
 * @param lines null unless the variant is a protocol or Flink
 * @param sizes at the run's end, and in a soak also along the way
 */
record Run(
    double messagesPerSecond, Latency latency, @Nullable Lines lines, List<Result.Size> sizes) {
  /** In microseconds. */
  record Latency(double p50, double p99, double p999) {}

  record Lines(long stored, long basic, long forced, long bytes, double greatestAgeMillis) {}

  /** A start from what a run left behind, and whether the money added up afterwards. */
  record Recovery(double millis, boolean exact) {}

  Result.Size lastSize() {
    return sizes.get(sizes.size() - 1);
  }
}
