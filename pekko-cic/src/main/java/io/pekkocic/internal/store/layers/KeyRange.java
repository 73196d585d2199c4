package io.pekkocic.internal.store.layers;

/** The keys from one up to, and not including, another. */
public record KeyRange(long from, long to) {
  public static final KeyRange ALL = new KeyRange(1, Long.MAX_VALUE);

  public boolean contains(long key) {
    return from <= key && key < to;
  }
}
