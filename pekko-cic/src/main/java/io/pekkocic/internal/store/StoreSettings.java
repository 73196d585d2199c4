package io.pekkocic.internal.store;

import io.pekkocic.internal.store.records.LineChoice;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a group's lines are kept.
 *
 * @param plugin the config path of a Pekko Persistence snapshot store plugin
 * @param timeout how long to wait for one read or write of the plugin
 * @param startLine the line to go back to, or empty for the newest
 * @param requiresLine whether a store that holds no line of the group is refused
 */
public record StoreSettings(
    String plugin,
    int keepLines,
    History history,
    Duration timeout,
    Optional<LineChoice> startLine,
    boolean requiresLine) {

  /**
   * Which older lines are kept, and for how long.
   *
   * @param every the length of the periods whose last lines are kept, or null for none
   */
  public record History(@Nullable Duration every, Duration keepFor) {
    public static final History NONE = new History(null, Duration.ofDays(1));

    /** Tells whether a line that was stored at that time is the last of a period that has ended. */
    boolean takes(Instant storedAt, Instant now) {
      if (every == null) {
        return false;
      }
      long period = Math.max(1, every.toMillis());
      return storedAt.toEpochMilli() / period < now.toEpochMilli() / period;
    }
  }

  /** Creates settings with no history, which may go back to a line by its number. */
  public StoreSettings(
      String plugin,
      int keepLines,
      Duration timeout,
      OptionalLong startLine,
      boolean requiresLine) {
    this(
        plugin,
        keepLines,
        History.NONE,
        timeout,
        startLine.stream().mapToObj(LineChoice::of).findAny(),
        requiresLine);
  }
}
