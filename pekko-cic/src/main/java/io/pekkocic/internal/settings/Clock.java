package io.pekkocic.internal.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Nanoseconds that count up from zero, so that times compare directly and never wrap. */
public final class Clock {
  /** Later than any time, and safe to add one to. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  public static final long MILLISECOND = 1_000_000;
  private static final long START = System.nanoTime();
  private static final Duration LONGEST = Duration.ofNanos(NEVER);

  private Clock() {}

  public static long now() {
    return System.nanoTime() - START;
  }

  /** Returns the duration in nanoseconds, and {@link #NEVER} for a setting that is off. */
  public static long nanos(@Nullable Duration duration) {
    return duration == null || duration.compareTo(LONGEST) > 0 ? NEVER : duration.toNanos();
  }
}
