package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Records;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * The counts that Flink's tasks leave for the measuring thread. Flink serializes its functions, so
 * they find the JVM's one meter through a static field.
 */
final class FlinkMeter {
  private static final int TIMED_ONE_IN = 256;
  // Times travel beside the records, to keep those small. This covers 16 million under way.
  private static final int TIMES = 1 << 16;

  private static volatile @Nullable FlinkMeter installed;

  private final List<AtomicLong> counters = new CopyOnWriteArrayList<>();
  private final AtomicLongArray sentAt = new AtomicLongArray(TIMES);
  private final Recorder latencies = new Recorder(2);
  // Each key has one writer, whose count of the unseen publishes these two.
  private final boolean[] seen;
  private final long[] openingSums;
  private final AtomicInteger unseen;
  private volatile long openingOffset;
  private volatile @Nullable Long newestCut;

  private FlinkMeter(int keys) {
    seen = new boolean[keys];
    openingSums = new long[keys];
    unseen = new AtomicInteger(keys);
  }

  static FlinkMeter install(int keys) {
    FlinkMeter meter = new FlinkMeter(keys);
    installed = meter;
    return meter;
  }

  static FlinkMeter get() {
    return Objects.requireNonNull(installed);
  }

  /** Returns a count of handled records, for one task to keep. */
  AtomicLong newCounter() {
    AtomicLong counter = new PaddedCounter();
    counters.add(counter);
    return counter;
  }

  long handled() {
    return counters.stream().mapToLong(AtomicLong::get).sum();
  }

  static boolean isTimed(long number) {
    return number % TIMED_ONE_IN == 0;
  }

  void sent(long number) {
    sentAt.setRelease(slot(number), System.nanoTime());
  }

  void arrived(long number) {
    long sent = sentAt.get(slot(number));
    latencies.recordValue(System.nanoTime() - sent);
  }

  private static int slot(long number) {
    return (int) (number / TIMED_ONE_IN % TIMES);
  }

  Histogram takeLatencies() {
    return latencies.getIntervalHistogram();
  }

  /** Notes how many records the source had sent before this start. */
  void beginsAfter(long offset) {
    openingOffset = offset;
  }

  /** Notes a key's sum before a record. Only the first since this start is kept. */
  void saw(int key, long sum) {
    if (!seen[key]) {
      seen[key] = true;
      openingSums[key] = sum;
      unseen.decrementAndGet();
    }
  }

  boolean hasSeenAllKeys() {
    return unseen.get() == 0;
  }

  /** Tells whether each key began with the sum of its records up to the source's offset. */
  boolean beganWithExactSums() {
    return Arrays.equals(openingSums, Records.sums(openingOffset, openingSums.length));
  }

  /** Notes that a checkpoint is complete, which the source took at this time. */
  void completedCheckpointOf(long nanoTime) {
    newestCut = nanoTime;
  }

  boolean hasCheckpoint() {
    return newestCut != null;
  }

  /** Returns the time since the source took its part of the newest completed checkpoint. */
  Duration checkpointAge() {
    Long cut = newestCut;
    return cut == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - cut);
  }

  /** Fills a cache line, since two tasks that shared one would slow each other. */
  @SuppressWarnings("UnusedVariable")
  private static final class PaddedCounter extends AtomicLong {
    private long a, b, c, d, e, f, g, h;
  }
}
