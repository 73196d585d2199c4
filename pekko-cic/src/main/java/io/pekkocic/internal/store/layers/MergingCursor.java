package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import java.io.IOException;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Several layers seen as one. */
final class MergingCursor implements EntryCursor {
  private final PriorityQueue<Head> heads = new PriorityQueue<>();
  private final boolean keepsTombstones;

  private record Head(Entry entry, int depth, EntryCursor rest) implements Comparable<Head> {
    @Override
    public int compareTo(Head other) {
      int order = Entry.ORDER.compare(entry, other.entry);
      return order != 0 ? order : Integer.compare(depth, other.depth);
    }
  }

  /**
   * Starts to read the layers.
   *
   * @param layers newest first
   * @param keepsTombstones whether older layers remain, whose entries must stay hidden
   */
  MergingCursor(List<EntryCursor> layers, boolean keepsTombstones)
      throws IOException, DamageException {
    this.keepsTombstones = keepsTombstones;
    for (int depth = 0; depth < layers.size(); depth++) {
      Entry first = layers.get(depth).next();
      if (first != null) {
        heads.add(new Head(first, depth, layers.get(depth)));
      }
    }
  }

  @Override
  public @Nullable Entry next() throws IOException, DamageException {
    while (!heads.isEmpty()) {
      Entry entry = pop();
      while (!heads.isEmpty() && heads.element().entry().id().equals(entry.id())) {
        entry = entry.over(pop());
      }
      if (keepsTombstones || !entry.isTombstone()) {
        return entry;
      }
    }
    return null;
  }

  private Entry pop() throws IOException, DamageException {
    Head head = heads.remove();
    Entry next = head.rest().next();
    if (next != null) {
      if (Entry.ORDER.compare(head.entry(), next) >= 0) {
        throw new DamageException("a layer's entries are out of order");
      }
      heads.add(new Head(next, head.depth(), head.rest()));
    }
    return head.entry();
  }
}
