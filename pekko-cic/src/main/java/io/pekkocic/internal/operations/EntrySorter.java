package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Layer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Puts renamed entries back in a layer's order. What does not fit in memory waits in the target, as
 * sorted layers that are then merged and deleted.
 */
final class EntrySorter {
  private static final int BYTES_PER_OBJECT = 256;

  /** So many of the target's pieces are sorted at a time. */
  private static final int PIECES_PER_RUN = 64;

  private final CopyTarget target;
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(Comparator.comparing(Head::entry, Entry.ORDER));

  private record Head(Entry entry, EntryCursor rest) {}

  private EntrySorter(CopyTarget target) {
    this.target = target;
  }

  /** Writes entries that come in any order as one layer. Refuses two with the same id. */
  static Layer write(EntryCursor entries, CopyTarget target) throws IOException, DamageException {
    return new EntrySorter(target).sort(entries);
  }

  private Layer sort(EntryCursor entries) throws IOException, DamageException {
    List<Layer> runs = new ArrayList<>();
    List<Entry> recent = new ArrayList<>();
    long bytes = 0;
    for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
      recent.add(entry);
      bytes += sizeOf(entry);
      if (bytes > (long) PIECES_PER_RUN * target.pieceBytes()) {
        runs.add(target.write(sorted(recent)));
        recent = new ArrayList<>();
        bytes = 0;
      }
    }
    advance(sorted(recent));
    for (Layer run : runs) {
      advance(target.read(run));
    }
    Layer merged = target.write(this::next);
    for (Layer run : runs) {
      target.delete(run);
    }
    return merged;
  }

  private @Nullable Entry next() throws IOException, DamageException {
    Head first = heads.poll();
    if (first == null) {
      return null;
    }
    advance(first.rest());
    if (!heads.isEmpty()) {
      requireDifferent(first.entry(), heads.element().entry());
    }
    return first.entry();
  }

  private void advance(EntryCursor run) throws IOException, DamageException {
    Entry next = run.next();
    if (next != null) {
      heads.add(new Head(next, run));
    }
  }

  private static EntryCursor sorted(List<Entry> entries) {
    entries.sort(Entry.ORDER);
    for (int i = 1; i < entries.size(); i++) {
      requireDifferent(entries.get(i - 1), entries.get(i));
    }
    return EntryCursor.of(entries);
  }

  private static void requireDifferent(Entry one, Entry other) {
    if (one.id().equals(other.id())) {
      throw new CheckpointException(
          "Two members would have the id '%s'. Rename them apart, or forget one."
              .formatted(one.id()));
    }
  }

  private static long sizeOf(Entry entry) {
    EncodedPart checkpoint = entry.checkpoint();
    return BYTES_PER_OBJECT
        + entry.id().length()
        + (checkpoint == null ? 0L : checkpoint.size())
        + entry.batches().stream().mapToLong(batch -> batch.messages().size()).sum();
  }
}
