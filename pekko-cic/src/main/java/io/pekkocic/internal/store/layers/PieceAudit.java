package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * Reads a line's older pieces again, in turn and at about a mebibyte a second, so that a piece that
 * has gone is noticed while the group runs. For one thread.
 */
public final class PieceAudit {
  private static final long BYTES_PER_SECOND = 1 << 20;

  private final SectionReader reader;
  private final long pauseNanos;
  private long dueAt;
  private long nextKey;

  public PieceAudit(SectionReader reader, Duration pause) {
    this.reader = reader;
    this.pauseNanos = pause.toNanos();
    this.dueAt = System.nanoTime() + pauseNanos;
  }

  /** If it is time, reads the next few of the section's pieces with keys below {@code fresh}. */
  public void readSome(Section section, long fresh) throws IOException, DamageException {
    if (System.nanoTime() - dueAt >= 0) {
      read(section, fresh, BYTES_PER_SECOND);
    }
  }

  public void readAll(Section section) throws IOException, DamageException {
    read(section, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  /** After a failure it stays due, and begins with the piece that failed. */
  private void read(Section section, long fresh, long budget) throws IOException, DamageException {
    long first = nextKey;
    List<Layer.Piece> inTurn =
        section
            .pieces()
            .filter(piece -> piece.key() < fresh)
            .sorted(
                Comparator.comparing((Layer.Piece piece) -> piece.key() < first)
                    .thenComparingLong(Layer.Piece::key))
            .toList();
    dueAt = System.nanoTime();
    long bytes = 0;
    for (int i = 0; i < inTurn.size() && bytes < budget; i++) {
      nextKey = inTurn.get(i).key();
      bytes += reader.read(inTurn.get(i)).length;
      nextKey++;
    }
    long earned = Duration.ofSeconds(bytes).dividedBy(BYTES_PER_SECOND).toNanos();
    dueAt = System.nanoTime() + Math.max(pauseNanos, earned);
  }
}
