package io.pekkocic.internal.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When a member takes a basic checkpoint.
 *
 * @param interval how long after its first unsaved work, or null for never
 * @param messages after how many messages, or {@link #AUTO} or {@link #NEVER}
 * @param forcedRestartsTimer whether a forced checkpoint restarts the time and the count
 */
public record Pace(@Nullable Duration interval, long messages, boolean forcedRestartsTimer) {

  /** The number of messages grows with the size of the member's state. */
  public static final long AUTO = -1;

  /** No number of messages leads to a checkpoint. */
  public static final long NEVER = Long.MAX_VALUE;
}
