package io.pekkocic.internal.store.layers;

import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** Hands out one writer's keys, each once, and remembers which may still be in the store. */
public final class PieceKeys {
  private final NavigableSet<Long> inUse = new TreeSet<>();
  private long next;

  /** Starts at a key above all that earlier writers of the section may have used. */
  public PieceKeys(long first) {
    next = first;
  }

  synchronized long take() {
    inUse.add(next);
    return next++;
  }

  /** Goes on from a higher key. */
  public synchronized void skipTo(long key) {
    next = Math.max(next, key);
  }

  /** No key from this one on has been handed out. */
  public synchronized long next() {
    return next;
  }

  /** Takes over a piece of an earlier writer. */
  public synchronized void adopt(long key) {
    inUse.add(key);
  }

  public synchronized NavigableSet<Long> inUseBelow(long key) {
    return new TreeSet<>(inUse.headSet(key, false));
  }

  public synchronized void release(Set<Long> deleted) {
    deleted.forEach(inUse::remove);
  }
}
