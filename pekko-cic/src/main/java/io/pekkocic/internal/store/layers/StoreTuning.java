package io.pekkocic.internal.store.layers;

import java.time.Duration;

/**
 * Sizes and pauses that a reader need not know. Tests shrink them to reach every path quickly.
 *
 * @param pieceBytes the largest body of a piece
 * @param inlineBytes the largest layer that travels in a line's record
 * @param carriedBytes how many unchanged bytes a record may repeat before they move to a piece
 * @param chunkBytes the usual size of a chunk; a checkpoint of over four times that has chunks
 * @param cleanUpPause the least time between two passes of the cleaner
 * @param sweepInterval how often the cleaner looks for writes that arrived late
 * @param checkPause the least time between two looks at the store before a commit writes
 */
public record StoreTuning(
    int pieceBytes,
    int inlineBytes,
    int carriedBytes,
    int chunkBytes,
    Duration cleanUpPause,
    Duration sweepInterval,
    Duration checkPause) {

  public static final StoreTuning DEFAULT =
      new StoreTuning(
          4 << 20,
          64 << 10,
          8 << 10,
          8 << 10,
          Duration.ofMillis(100),
          Duration.ofMinutes(5),
          Duration.ofMillis(100));

  /** Smaller pieces, since a block is read to find one member. */
  public static final StoreTuning SHARED =
      new StoreTuning(
          512 << 10,
          DEFAULT.inlineBytes,
          DEFAULT.carriedBytes,
          DEFAULT.chunkBytes,
          DEFAULT.cleanUpPause,
          DEFAULT.sweepInterval,
          DEFAULT.checkPause);
}
