package io.pekkocic.internal.line;

import org.jspecify.annotations.Nullable;

/**
 * Drops from a member's queue the handled letters that nobody can need again, so that a long
 * interval does not make the collector copy all of its messages.
 *
 * <p>If the interval that sent a letter has itself heard from the one that handled it, the two
 * enter the line together or are undone together. The letter is then never in transit, and never
 * delivered again.
 *
 * <p>Gaps keep the numbers of the other letters, and dropped ones keep their links. So the keeper
 * may be reading the same stretch meanwhile.
 */
public final class Pruner {
  /** An interval's first letters are left alone: most intervals end before pruning would pay. */
  static final int UNPRUNED = 8_192;

  /** Few enough to be in the cache still. */
  static final int STRETCH = 256;

  private final Interval receiver;
  private long nextAt;
  private @Nullable Letter prunedTo;

  /** Creates the pruner for what one interval handles, to be used on its member's thread. */
  public Pruner(Interval receiver) {
    this.receiver = receiver;
  }

  /** Prunes up to {@code handled}, which stays, and returns how many letters that dropped. */
  public int pruneUpTo(Position handled) {
    if (nextAt == 0) {
      nextAt = handled.index() + UNPRUNED;
      return 0;
    }
    int dropped = prunedTo == null ? 0 : dropBetween(prunedTo, handled.last());
    prunedTo = handled.last();
    nextAt = handled.index() + STRETCH;
    return dropped;
  }

  /** Returns the index of the letter at which to prune again. */
  public long nextAt() {
    return nextAt;
  }

  private int dropBetween(Letter first, Letter last) {
    Letter kept = first;
    int run = 0;
    int dropped = 0;
    for (Letter letter = first.next(); letter != null && kept != last; letter = letter.next()) {
      if (letter != last && letter.isFromDependentOf(receiver)) {
        run++;
        continue;
      }
      if (run > 0) {
        kept.link(Letter.gap(run, letter));
        dropped += run;
        run = 0;
      }
      kept = letter;
    }
    return dropped;
  }
}
